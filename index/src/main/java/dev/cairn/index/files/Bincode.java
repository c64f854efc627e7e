package dev.cairn.index.files;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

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
 * <p>It takes primitives and their boxes, {@code String}, arrays, {@code List}, {@code Set}, {@code Map},
 * {@code Optional}, {@link ItemId}, enums, records, and sealed interfaces of records, whose variants are in the order
 * of {@code permits}. Nothing may be null, or nested more than 128 deep. On the module path, records must be open to
 * this module.
 *
 * <p>An unsigned number has the bits of the signed one of its width, and a 128-bit number is a record of two longs, the
 * low one first. {@link FixedLength} and {@link CodePoint} give Rust's {@code [T; N]} and {@code char}.
 */
public final class Bincode {
    private Bincode() {}

    /**
     * Marks an array or a {@code List} as Rust's {@code [T; N]}, which has no length before its elements. Write
     * {@code @FixedLength(32) byte[]}, or mark each pair of brackets of an array of arrays.
     */
    @Documented
    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.TYPE_USE)
    public @interface FixedLength {
        /** The number of elements, which is not negative. A value with any other number is refused. */
        int value();
    }

    /**
     * Marks an {@code int} or an {@code Integer} as Rust's {@code char}: any Unicode scalar value, in UTF-8. A Java
     * {@code char} has the same form, but holds nothing above U+FFFF.
     */
    @Documented
    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.TYPE_USE)
    public @interface CodePoint {}

    /**
     * Encodes a value.
     *
     * @param type the type that the value will be decoded as; for a variant, its sealed interface
     * @throws EncodingException.Bincode if the value could not be read back, for example because it holds a null, a
     *     lone surrogate, an unsupported type or an inaccessible record, or is nested more than 128 deep
     */
    public static <T> byte[] encode(T value, TypeOf<T> type) throws EncodingException.Bincode {
        return BincodeCodec.encode(value, type);
    }

    /**
     * Decodes a value. The bytes need not be trusted: a forged length cannot cause a large allocation.
     *
     * @param bytes exactly one value, with nothing after it
     * @throws EncodingException.Bincode if the bytes are not one value of that type, a record's constructor refuses its
     *     fields, or bincode has no form for the type
     */
    public static <T> T decode(byte[] bytes, TypeOf<T> type) throws EncodingException.Bincode {
        return BincodeCodec.decode(bytes, type);
    }
}
