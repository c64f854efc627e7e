package dev.cairn.index.files;

import dev.cairn.index.internal.bincode.BincodeException;
import dev.cairn.index.internal.bincode.BincodeReader;
import dev.cairn.index.internal.bincode.BincodeWriter;
import dev.cairn.index.internal.bincode.DeclaredType;
import dev.cairn.index.internal.bincode.ExactBytes;
import dev.cairn.index.internal.bincode.Form;
import dev.cairn.index.internal.bincode.Forms;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.annotation.Annotation;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.lang.reflect.AnnotatedParameterizedType;
import java.util.Map;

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
    private static final Forms FORMS = new Forms(Map.of(ItemId.class, new ItemIdForm()), Bincode::annotate);

    private static final ClassValue<Form> BY_CLASS = new ClassValue<>() {
        @Override
        protected Form computeValue(Class<?> type) {
            return FORMS.of(type);
        }
    };

    private static final ClassValue<Form> BY_TYPE_OF_SUBCLASS = new ClassValue<>() {
        @Override
        protected Form computeValue(Class<?> subclass) {
            AnnotatedParameterizedType typeOf = (AnnotatedParameterizedType) subclass.getAnnotatedSuperclass();
            return FORMS.of(typeOf.getAnnotatedActualTypeArguments()[0]);
        }
    };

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
        try {
            return ExactBytes.encode(value, formOf(type));
        } catch (IOException failure) {
            throw toPublic("", failure);
        }
    }

    /** Encodes a value into a stream, and returns its length. After a refusal, the stream may hold part of it. */
    static <T> long encode(T value, TypeOf<T> type, OutputStream out) throws IOException {
        try {
            return BincodeWriter.encode(value, formOf(type), out::write);
        } catch (BincodeException failure) {
            throw toPublic("", failure);
        }
    }

    /**
     * Decodes a value. The bytes need not be trusted: a forged length cannot cause a large allocation.
     *
     * @param bytes exactly one value, with nothing after it
     * @throws EncodingException.Bincode if the bytes are not one value of that type, a record's constructor refuses its
     *     fields, or bincode has no form for the type
     */
    @SuppressWarnings("unchecked") // A form builds the type that it was made for.
    public static <T> T decode(byte[] bytes, TypeOf<T> type) throws EncodingException.Bincode {
        try {
            return (T) BincodeReader.decode(bytes, formOf(type));
        } catch (IOException failure) {
            throw toPublic("", failure);
        }
    }

    @SuppressWarnings("unchecked") // A form builds the type that it was made for.
    static <T> T decode(InputStream content, TypeOf<T> type, ItemId file) throws IOException {
        try {
            return (T) BincodeReader.decode(content, formOf(type));
        } catch (BincodeException failure) {
            throw toPublic(file + ": ", failure);
        }
    }

    private static Form formOf(TypeOf<?> type) {
        return type instanceof TypeOf.OfClass<?>
                ? BY_CLASS.get((Class<?>) type.type)
                : BY_TYPE_OF_SUBCLASS.get(type.getClass());
    }

    private static DeclaredType annotate(DeclaredType type, Annotation annotation) {
        return switch (annotation) {
            case FixedLength fixed
            when fixed.value() < 0 -> throw new IllegalArgumentException("negative fixed length " + fixed.value());
            case FixedLength fixed -> type.withFixedLength(fixed.value());
            case CodePoint _ -> type.asCodePoint();
            default -> type;
        };
    }

    private static EncodingException.Bincode toPublic(String place, IOException failure) {
        return new EncodingException.Bincode(place + failure.getMessage(), failure.getCause());
    }

    /** An ID is its name's bytes and then its slot as a u64. Rust can read a name in UTF-8 as a {@code String}. */
    private static final class ItemIdForm implements Form {
        @Override
        public void write(BincodeWriter out, Object value) throws IOException {
            ItemId id = (ItemId) value;
            out.writeBytes(id.nameBytes());
            out.writeLong(id.index());
        }

        @Override
        public Object read(BincodeReader in) throws IOException {
            ItemId id = StoredIds.of(in.readBytes(), in.readLong());
            if (id == null) {
                throw in.failure(StoredIds.EXPECTED, null);
            }
            return id;
        }
    }
}
