package dev.cairn.index.internal.bincode;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JavaType;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decodes one value from untrusted bytes. Every length is checked against the bytes that remain before anything is
 * allocated for it, so a forged length cannot ask for a huge array.
 */
public final class BincodeReader {
    private final ByteBuffer in;
    private int depth;

    private BincodeReader(byte[] bytes) {
        in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Decodes a value of the given type, which must use up all of the bytes. */
    public static Object decode(byte[] bytes, Type type) throws BincodeException {
        return new BincodeReader(bytes).readToEnd(GenericTypes.resolve(type));
    }

    private Object readToEnd(JavaType type) throws BincodeException {
        try {
            Object value = read(type);
            if (in.hasRemaining()) {
                throw failure("the end, after a whole " + type.toCanonical(), null);
            }
            return value;
        } catch (BufferUnderflowException truncated) {
            throw failure("more bytes", truncated);
        }
    }

    private Object read(JavaType type) throws BincodeException {
        if (++depth > BincodeShape.MAX_DEPTH) {
            throw failure("at most " + BincodeShape.MAX_DEPTH + " levels of nesting", null);
        }
        Class<?> raw = type.getRawClass();
        Object value = switch (BincodeShape.of(type)) {
            case BOOLEAN -> flag();
            case BYTE -> in.get();
            case SHORT -> in.getShort();
            case INT -> in.getInt();
            case LONG -> in.getLong();
            case FLOAT -> in.getFloat();
            case DOUBLE -> in.getDouble();
            case CHAR -> character();
            case STRING -> text(length());
            case BYTES -> bytes(length());
            case ARRAY -> array(type.getContentType());
            case LIST -> list(type.getContentType());
            case SET -> new LinkedHashSet<>(list(type.getContentType()));
            case MAP -> map(type);
            case OPTIONAL -> flag() ? Optional.of(read(type.containedTypeOrUnknown(0))) : Optional.empty();
            case ENUM -> choose(raw.getEnumConstants());
            case RECORD -> record(type);
            case SEALED -> read(GenericTypes.ofVariant(type, choose(raw.getPermittedSubclasses())));
        };
        depth--;
        return value;
    }

    private boolean flag() throws BincodeException {
        int flag = in.get() & 0xFF;
        if (flag > 1) {
            throw failure("0 or 1, found " + flag, null);
        }
        return flag == 1;
    }

    private int length() throws BincodeException {
        long length = in.getLong();
        if (length < 0 || length > in.remaining()) {
            throw failure("a length of at most " + in.remaining() + ", found " + Long.toUnsignedString(length), null);
        }
        return (int) length;
    }

    private <T> T choose(T[] variants) throws BincodeException {
        long number = Integer.toUnsignedLong(in.getInt());
        if (number >= variants.length) {
            throw failure("a variant below " + variants.length + ", found " + number, null);
        }
        return variants[(int) number];
    }

    private byte[] bytes(int length) {
        byte[] bytes = new byte[length];
        in.get(bytes);
        return bytes;
    }

    private String text(int length) throws BincodeException {
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes(length))).toString();
        } catch (CharacterCodingException malformed) {
            throw failure("UTF-8", malformed);
        }
    }

    private char character() throws BincodeException {
        byte lead = in.mark().get();
        in.reset();
        // The leading one bits of the first byte give the length of a UTF-8 sequence. ASCII has none.
        String text = text(Math.max(1, Integer.numberOfLeadingZeros(~lead << 24)));
        if (text.length() != 1) {
            throw failure("a character that fits in a Java char", null);
        }
        return text.charAt(0);
    }

    private List<Object> list(JavaType element) throws BincodeException {
        List<Object> values = new ArrayList<>();
        for (int left = length(); left > 0; left--) {
            values.add(read(element));
        }
        return values;
    }

    private Object array(JavaType element) throws BincodeException {
        List<Object> values = list(element);
        Object array = Array.newInstance(element.getRawClass(), values.size());
        for (int i = 0; i < values.size(); i++) {
            Array.set(array, i, values.get(i));
        }
        return array;
    }

    private Map<Object, Object> map(JavaType type) throws BincodeException {
        Map<Object, Object> map = new LinkedHashMap<>();
        for (int left = length(); left > 0; left--) {
            map.put(read(type.getKeyType()), read(type.getContentType()));
        }
        return map;
    }

    private Object record(JavaType type) throws BincodeException {
        RecordComponent[] components = type.getRawClass().getRecordComponents();
        Class<?>[] classes = new Class<?>[components.length];
        Object[] values = new Object[components.length];
        for (int i = 0; i < components.length; i++) {
            classes[i] = components[i].getType();
            values[i] = read(GenericTypes.ofComponent(components[i], type));
        }
        try {
            Constructor<?> constructor = type.getRawClass().getDeclaredConstructor(classes);
            constructor.setAccessible(true);
            return constructor.newInstance(values);
        } catch (ReflectiveOperationException | InaccessibleObjectException refused) {
            throw failure("fields that " + type.toCanonical() + " accepts", refused);
        }
    }

    private BincodeException failure(String expected, @Nullable Throwable cause) {
        return new BincodeException("bad bincode at offset " + in.position() + ": expected " + expected, cause);
    }
}
