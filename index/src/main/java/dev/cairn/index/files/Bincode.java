package dev.cairn.index.files;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.type.TypeFactory;
import java.lang.reflect.RecordComponent;

/**
 * The default encoding of Rust's bincode 1.3: little-endian numbers of fixed width, a u64 length before strings,
 * sequences and maps, a byte before an option, a u32 before an enum's variant, and fields in order.
 *
 * <p>It takes primitives and their boxes, {@code String}, arrays, {@code List}, {@code Set}, {@code Map}, {@code
 * Optional}, enums, records, and sealed interfaces of records, whose variants are in the order of {@code permits}. Nothing
 * may be null, or nested more than 128 deep. On the module path, records must be open to this module.
 */
public final class Bincode {
    static final int MAX_DEPTH = 128;

    private Bincode() {}

    /** Encodes a value as its declared type, which for a variant is its sealed interface. */
    public static <T> byte[] encode(T value, TypeOf<T> type) throws EncodingException.Bincode {
        return new BincodeWriter().encode(value, resolve(type));
    }

    /** Decodes a value that takes all of the bytes. No length may be more than the bytes that remain. */
    @SuppressWarnings("unchecked") // The reader builds the type that it is given.
    public static <T> T decode(byte[] bytes, TypeOf<T> type) throws EncodingException.Bincode {
        return (T) new BincodeReader(bytes).decode(resolve(type));
    }

    private static JavaType resolve(TypeOf<?> type) {
        return TypeFactory.defaultInstance().constructType(type.type);
    }

    static JavaType typeOf(RecordComponent component, JavaType owner) {
        return TypeFactory.defaultInstance().resolveMemberType(component.getGenericType(), owner.getBindings());
    }

    static JavaType variant(JavaType sealedType, Class<?> variant) {
        return TypeFactory.defaultInstance().constructSpecializedType(sealedType, variant);
    }
}
