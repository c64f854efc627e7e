package dev.cairn.index.internal.bincode;

import static java.lang.invoke.MethodType.methodType;

import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The form of a record, which is its fields in order. One method handle writes all the fields, and another reads them
 * and calls the constructor, so that the JVM compiles each as if it were code written for that record.
 */
final class RecordForm implements Form {
    private static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();

    private record Handles(MethodHandle write, MethodHandle read) {}

    private final DeclaredType type;
    private final Forms forms;

    /** Made at first use, because a record may hold its own type. Threads that race make equivalent handles. */
    private @Nullable Handles handles;

    RecordForm(DeclaredType type, Forms forms) {
        this.type = type;
        this.forms = forms;
    }

    @Override
    public void write(BincodeWriter out, Object value) throws IOException {
        out.descend();
        try {
            handles().write().invokeExact(out, value);
        } catch (IOException | VirtualMachineError passedOn) {
            throw passedOn;
        } catch (Throwable failure) {
            throw new BincodeException("cannot read the fields of " + type + ": " + failure, failure);
        }
        out.ascend();
    }

    @Override
    public Object read(BincodeReader in) throws IOException {
        in.descend();
        try {
            Object value = (Object) handles().read().invokeExact(in);
            in.ascend();
            return value;
        } catch (IOException | VirtualMachineError passedOn) {
            throw passedOn;
        } catch (Throwable refused) {
            throw in.failure("fields that " + type + " accepts: " + refused, refused);
        }
    }

    private Handles handles() throws BincodeException {
        Handles known = handles;
        if (known == null) {
            try {
                known = link();
            } catch (ReflectiveOperationException | InaccessibleObjectException closed) {
                throw new BincodeException("cannot reach " + type + ": " + closed.getMessage(), closed);
            }
            handles = known;
        }
        return known;
    }

    private Handles link() throws ReflectiveOperationException {
        RecordComponent[] components = type.raw().getRecordComponents();
        Class<?>[] classes = new Class<?>[components.length];
        MethodHandle[] reads = new MethodHandle[components.length];
        List<MethodHandle> writes = new ArrayList<>();
        for (int i = 0; i < components.length; i++) {
            Form form = forms.ofComponent(components[i], type);
            Method accessor = components[i].getAccessor();
            accessor.setAccessible(true);
            classes[i] = components[i].getType();
            reads[i] = reader(form, classes[i]);
            MethodHandle get = LOOKUP.unreflect(accessor).asType(methodType(classes[i], Object.class));
            writes.add(MethodHandles.filterArguments(writer(form, classes[i]), 1, get));
        }
        Constructor<?> constructor = type.raw().getDeclaredConstructor(classes);
        constructor.setAccessible(true);
        MethodHandle create = LOOKUP.unreflectConstructor(constructor).asType(methodType(Object.class, classes));
        // The JVM runs filters from left to right, so the fields are read in order, all from the same reader.
        MethodHandle read = MethodHandles.permuteArguments(
                MethodHandles.filterArguments(create, 0, reads),
                methodType(Object.class, BincodeReader.class),
                new int[components.length]);
        return new Handles(inOrder(writes), read);
    }

    private static MethodHandle reader(Form form, Class<?> field) throws ReflectiveOperationException {
        if (field.isPrimitive() && form instanceof ScalarForm scalar) {
            return LOOKUP.findVirtual(BincodeReader.class, "read" + scalar.methodSuffix, methodType(field));
        }
        return LOOKUP.findVirtual(Form.class, "read", methodType(Object.class, BincodeReader.class))
                .bindTo(form)
                .asType(methodType(field, BincodeReader.class));
    }

    private static MethodHandle writer(Form form, Class<?> field) throws ReflectiveOperationException {
        if (field.isPrimitive() && form instanceof ScalarForm scalar) {
            return LOOKUP.findVirtual(
                    BincodeWriter.class, "write" + scalar.methodSuffix, methodType(void.class, field));
        }
        MethodHandle write =
                LOOKUP.findVirtual(BincodeWriter.class, "write", methodType(void.class, Form.class, Object.class));
        return MethodHandles.insertArguments(write, 1, form).asType(methodType(void.class, BincodeWriter.class, field));
    }

    /** Joins the writes as a balanced tree, so that the stack grows with the logarithm of the number of fields. */
    private static MethodHandle inOrder(List<MethodHandle> writes) {
        int half = writes.size() / 2;
        return switch (writes.size()) {
            case 0 -> MethodHandles.empty(methodType(void.class, BincodeWriter.class, Object.class));
            case 1 -> writes.getFirst();
            default ->
                MethodHandles.foldArguments(
                        inOrder(writes.subList(half, writes.size())), inOrder(writes.subList(0, half)));
        };
    }
}
