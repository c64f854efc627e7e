package dev.cairn.index.files;

import dev.cairn.index.internal.bincode.BincodeException;
import dev.cairn.index.internal.bincode.BincodeReader;
import dev.cairn.index.internal.bincode.BincodeWriter;

/**
 * Encodes and decodes values in the default encoding of Rust's bincode 1.3: little-endian numbers of fixed width, a u64
 * length before strings, sequences and maps, a byte before an option, a u32 before an enum's variant, and fields in
 * order.
 *
 * {@snippet :
 * record Point(int x, int y) {}
 * byte[] bytes = Bincode.encode(new Point(3, 4), TypeOf.of(Point.class));
 * Point point = Bincode.decode(bytes, TypeOf.of(Point.class));
 * }
 *
 * <p>It takes primitives and their boxes, {@code String}, arrays, {@code List}, {@code Set}, {@code Map}, {@code
 * Optional}, enums, records, and sealed interfaces of records, whose variants are in the order of {@code permits}.
 * Nothing may be null, or nested more than 128 deep. On the module path, records must be open to this module.
 */
public final class Bincode {
    private Bincode() {}

    /**
     * Encodes a value.
     *
     * @param type the type that the value will be decoded as; for a variant, its sealed interface
     * @throws EncodingException.Bincode if the value holds a null, a lone surrogate, a type that bincode has no form
     *     for or a record that cannot be read, or is nested more than 128 deep
     */
    public static <T> byte[] encode(T value, TypeOf<T> type) throws EncodingException.Bincode {
        try {
            return BincodeWriter.encode(value, type.type);
        } catch (BincodeException failure) {
            throw toPublic(failure);
        }
    }

    /**
     * Decodes a value. The bytes need not be trusted: a length greater than the number of bytes that remain is refused.
     *
     * @param bytes exactly one value, with nothing after it
     * @throws EncodingException.Bincode if the bytes are not one value of that type, a record's constructor refuses its
     *     fields, or bincode has no form for the type
     */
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
