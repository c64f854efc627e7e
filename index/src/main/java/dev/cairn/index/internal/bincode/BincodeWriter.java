package dev.cairn.index.internal.bincode;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JavaType;
import java.io.ByteArrayOutputStream;
import java.lang.reflect.Array;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Encodes one value. Its declared type decides the form, because the bytes do not describe themselves. */
public final class BincodeWriter {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private int depth;

    private BincodeWriter() {}

    /** Encodes a value as the given type. A null anywhere in it is refused. */
    public static byte[] encode(@Nullable Object value, Type type) throws BincodeException {
        BincodeWriter writer = new BincodeWriter();
        writer.write(value, GenericTypes.resolve(type));
        return writer.out.toByteArray();
    }

    @SuppressWarnings("EnumOrdinal") // Bincode encodes a constant as its position.
    private void write(@Nullable Object value, JavaType type) throws BincodeException {
        if (value == null || ++depth > BincodeShape.MAX_DEPTH) {
            throw new BincodeException(value == null ? "bincode has no null; use Optional" : "nested too deep", null);
        }
        switch (BincodeShape.of(type)) {
            case BOOLEAN -> out.write((Boolean) value ? 1 : 0);
            case BYTE -> out.write((Byte) value);
            case SHORT -> number((Short) value, Short.BYTES);
            case INT -> number((Integer) value, Integer.BYTES);
            case LONG -> number((Long) value, Long.BYTES);
            case FLOAT -> number(Float.floatToRawIntBits((Float) value), Float.BYTES);
            case DOUBLE -> number(Double.doubleToRawLongBits((Double) value), Double.BYTES);
            case CHAR -> out.writeBytes(utf8(value.toString()));
            case STRING -> bytes(utf8((String) value));
            case BYTES -> bytes((byte[]) value);
            case ARRAY -> array(value, type.getContentType());
            case LIST, SET -> collection((Collection<?>) value, type.getContentType());
            case MAP -> map((Map<?, ?>) value, type);
            case OPTIONAL -> optional((Optional<?>) value, type.containedTypeOrUnknown(0));
            case ENUM -> number(((Enum<?>) value).ordinal(), Integer.BYTES);
            case RECORD -> record(value, type);
            case SEALED -> variant(value, type);
        }
        depth--;
    }

    private void number(long value, int width) {
        for (int i = 0; i < width; i++) {
            out.write((int) (value >>> (Byte.SIZE * i)));
        }
    }

    private void bytes(byte[] bytes) {
        number(bytes.length, Long.BYTES);
        out.writeBytes(bytes);
    }

    private static byte[] utf8(String text) throws BincodeException {
        if (!UTF_8.newEncoder().canEncode(text)) {
            throw new BincodeException("UTF-8 cannot hold a lone surrogate", null);
        }
        return text.getBytes(UTF_8);
    }

    private void array(Object array, JavaType element) throws BincodeException {
        number(Array.getLength(array), Long.BYTES);
        for (int i = 0; i < Array.getLength(array); i++) {
            write(Array.get(array, i), element);
        }
    }

    private void collection(Collection<?> values, JavaType element) throws BincodeException {
        array(values.toArray(), element);
    }

    private void map(Map<?, ?> map, JavaType type) throws BincodeException {
        number(map.size(), Long.BYTES);
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            write(entry.getKey(), type.getKeyType());
            write(entry.getValue(), type.getContentType());
        }
    }

    private void optional(Optional<?> optional, JavaType content) throws BincodeException {
        out.write(optional.isPresent() ? 1 : 0);
        if (optional.isPresent()) {
            write(optional.get(), content);
        }
    }

    private void record(Object value, JavaType type) throws BincodeException {
        for (RecordComponent component : type.getRawClass().getRecordComponents()) {
            try {
                Method accessor = component.getAccessor();
                accessor.setAccessible(true);
                write(accessor.invoke(value), GenericTypes.ofComponent(component, type));
            } catch (ReflectiveOperationException | InaccessibleObjectException failure) {
                throw new BincodeException("cannot read " + component, failure);
            }
        }
    }

    private void variant(Object value, JavaType type) throws BincodeException {
        Class<?>[] variants = type.getRawClass().getPermittedSubclasses();
        int number = 0;
        while (!variants[number].isInstance(value)) {
            number++;
        }
        number(number, Integer.BYTES);
        write(value, GenericTypes.ofVariant(type, variants[number]));
    }
}
