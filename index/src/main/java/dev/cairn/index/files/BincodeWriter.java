package dev.cairn.index.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JavaType;
import java.io.ByteArrayOutputStream;
import java.lang.reflect.Array;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes one value. See {@link Bincode}. */
final class BincodeWriter {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private int depth;

    byte[] encode(@Nullable Object value, JavaType type) throws EncodingException.Bincode {
        write(value, type);
        return out.toByteArray();
    }

    @SuppressWarnings("EnumOrdinal") // The position is the encoding.
    private void write(@Nullable Object value, JavaType type) throws EncodingException.Bincode {
        if (value == null || ++depth > Bincode.MAX_DEPTH) {
            throw new EncodingException.Bincode(
                    value == null ? "bincode has no null; use Optional" : "nested too deep", null);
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

    private static byte[] utf8(String text) throws EncodingException.Bincode {
        if (!UTF_8.newEncoder().canEncode(text)) {
            throw new EncodingException.Bincode("UTF-8 cannot hold a lone surrogate", null);
        }
        return text.getBytes(UTF_8);
    }

    private void array(Object array, JavaType element) throws EncodingException.Bincode {
        number(Array.getLength(array), Long.BYTES);
        for (int i = 0; i < Array.getLength(array); i++) {
            write(Array.get(array, i), element);
        }
    }

    private void collection(Collection<?> values, JavaType element) throws EncodingException.Bincode {
        array(values.toArray(), element);
    }

    private void map(Map<?, ?> map, JavaType type) throws EncodingException.Bincode {
        number(map.size(), Long.BYTES);
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            write(entry.getKey(), type.getKeyType());
            write(entry.getValue(), type.getContentType());
        }
    }

    private void optional(Optional<?> optional, JavaType content) throws EncodingException.Bincode {
        out.write(optional.isPresent() ? 1 : 0);
        if (optional.isPresent()) {
            write(optional.get(), content);
        }
    }

    private void record(Object value, JavaType type) throws EncodingException.Bincode {
        for (RecordComponent component : type.getRawClass().getRecordComponents()) {
            try {
                Method accessor = component.getAccessor();
                accessor.setAccessible(true);
                write(accessor.invoke(value), Bincode.typeOf(component, type));
            } catch (ReflectiveOperationException | InaccessibleObjectException failure) {
                throw new EncodingException.Bincode("cannot read " + component, failure);
            }
        }
    }

    private void variant(Object value, JavaType type) throws EncodingException.Bincode {
        Class<?>[] variants = type.getRawClass().getPermittedSubclasses();
        int number = 0;
        while (!variants[number].isInstance(value)) {
            number++;
        }
        number(number, Integer.BYTES);
        write(value, Bincode.variant(type, variants[number]));
    }
}
