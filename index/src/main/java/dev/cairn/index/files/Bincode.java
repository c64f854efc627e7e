package dev.cairn.index.files;

import dev.cairn.index.internal.bincode.BincodeException;
import dev.cairn.index.internal.bincode.BincodeReader;
import dev.cairn.index.internal.bincode.BincodeWriter;

/**
 * The default encoding of Rust's bincode 1.3: little-endian numbers of fixed width, a u64 length before strings,
 * sequences and maps, a byte before an option, a u32 before an enum's variant, and fields in order.
 *
 * <p>It takes primitives and their boxes, {@code String}, arrays, {@code List}, {@code Set}, {@code Map}, {@code
 * Optional}, enums, records, and sealed interfaces of records, whose variants are in the order of {@code permits}. Nothing
 * may be null, or nested more than 128 deep. On the module path, records must be open to this module.
 */
public final class Bincode {
    private Bincode() {}

    /** Encodes a value as its declared type, which for a variant is its sealed interface. */
    public static <T> byte[] encode(T value, TypeOf<T> type) throws EncodingException.Bincode {
        try {
            return BincodeWriter.encode(value, type.type);
        } catch (BincodeException failure) {
            throw toPublic(failure);
        }
    }

    /** Decodes a value that takes all of the bytes. No length may be more than the bytes that remain. */
    @SuppressWarnings("unchecked") // The reader builds the type that it is given.
    public static <T> T decode(byte[] bytes, TypeOf<T> type) throws EncodingException.Bincode {
        try {
            return (T) BincodeReader.decode(bytes, type.type);
        } catch (BincodeException failure) {
            throw toPublic(failure);
        }
    }

    private static EncodingException.Bincode toPublic(BincodeException failure) {
        return new EncodingException.Bincode(String.valueOf(failure.getMessage()), failure.getCause());
    }
}
