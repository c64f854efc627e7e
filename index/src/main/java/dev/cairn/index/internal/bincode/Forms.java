package dev.cairn.index.internal.bincode;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;

/** Finds the form of a type. Reflection is used only here and in {@link RecordForm}, and only once for each type. */
public final class Forms {
    private final Map<Class<?>, Form> given;
    private final TypeResolver resolver;

    /** The forms of records. They are kept with each record's class, so that the class can still be unloaded. */
    private final ClassValue<Map<DeclaredType, Form>> records = new ClassValue<>() {
        @Override
        protected Map<DeclaredType, Form> computeValue(Class<?> record) {
            return new ConcurrentHashMap<>();
        }
    };

    /** Takes the forms of the public package's classes, and the meaning of its annotations, which it cannot name. */
    public Forms(Map<Class<?>, Form> given, BiFunction<DeclaredType, Annotation, DeclaredType> annotate) {
        this.given = given;
        this.resolver = new TypeResolver(annotate);
    }

    public Form of(AnnotatedType type) {
        return of(resolver.resolve(type, DeclaredType.UNKNOWN));
    }

    public Form of(Class<?> type) {
        return of(DeclaredType.of(type));
    }

    Form ofComponent(RecordComponent component, DeclaredType owner) {
        return of(resolver.resolve(component.getAnnotatedType(), owner));
    }

    private Form of(DeclaredType declared) {
        DeclaredType type = declared.withLengthOnArray();
        Class<?> raw = type.raw();
        if (type.fixedLength() != DeclaredType.ANY_LENGTH && !type.canHaveFixedLength()) {
            return new Refused("@Bincode.FixedLength is for an array or a List, once, and not for " + type);
        }
        ScalarForm scalar = ScalarForm.of(raw);
        if (type.codePoint()) {
            return scalar == ScalarForm.INT
                    ? ScalarForm.CODE_POINT
                    : new Refused("@Bincode.CodePoint is for an int or an Integer, and not for " + type);
        }
        if (scalar != null) {
            return scalar;
        }
        if (raw.isArray()) {
            return ofArray(type);
        }
        if (raw.isEnum()) {
            return new ChoiceForms.OfEnum(raw, List.of((Object[]) raw.getEnumConstants()));
        }
        if (raw.isRecord()) {
            return records.get(raw).computeIfAbsent(type, _ -> new RecordForm(type, this));
        }
        return raw.isInterface() && raw.isSealed() ? ofSealed(type) : ofLibraryType(type);
    }

    private Form ofArray(DeclaredType type) {
        Class<?> elementClass = type.raw().componentType();
        Form element = of(type.argument(0));
        NumberArray numbers = NumberArray.of(elementClass);
        return numbers != null && element == ScalarForm.of(elementClass)
                ? new SequenceForms.OfNumbers(numbers, type.fixedLength())
                : new SequenceForms.OfArray(elementClass, element, type.fixedLength());
    }

    private Form ofSealed(DeclaredType type) {
        List<Class<?>> variants = List.of(type.raw().getPermittedSubclasses());
        List<Form> forms = variants.stream()
                .map(variant -> of(resolver.ofVariant(variant, type)))
                .toList();
        return new ChoiceForms.OfSealed(type.raw(), variants, forms);
    }

    private Form ofLibraryType(DeclaredType type) {
        Class<?> raw = type.raw();
        if (raw == List.class) {
            return new SequenceForms.OfList(of(type.argument(0)), type.fixedLength());
        }
        if (raw == Set.class) {
            return new SequenceForms.OfSet(of(type.argument(0)));
        }
        if (raw == Map.class) {
            return new SequenceForms.OfMap(of(type.argument(0)), of(type.argument(1)));
        }
        if (raw == Optional.class) {
            return new ChoiceForms.OfOptional(of(type.argument(0)));
        }
        return given.getOrDefault(raw, new Refused("bincode has no form for " + type));
    }

    /** The form of an unsupported type. It fails only on a value, so an empty list or an unused variant still works. */
    private record Refused(String reason) implements Form {
        @Override
        public void write(BincodeWriter out, Object value) throws BincodeException {
            throw new BincodeException(reason);
        }

        @Override
        public Object read(BincodeReader in) throws BincodeException {
            throw new BincodeException(reason);
        }
    }
}
