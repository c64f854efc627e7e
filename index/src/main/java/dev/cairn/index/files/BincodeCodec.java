package dev.cairn.index.files;

import dev.cairn.index.internal.bincode.BincodeException;
import dev.cairn.index.internal.bincode.BincodeReader;
import dev.cairn.index.internal.bincode.BincodeWriter;
import dev.cairn.index.internal.bincode.DeclaredType;
import dev.cairn.index.internal.bincode.ExactBytes;
import dev.cairn.index.internal.bincode.Form;
import dev.cairn.index.internal.bincode.Forms;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedParameterizedType;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Joins the bincode reader and writer to this package's types, and to the streams of files. */
final class BincodeCodec {
    private static final Forms FORMS = new Forms(Map.of(ItemId.class, new ItemIdForm()), BincodeCodec::annotate);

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

    private BincodeCodec() {}

    static <T> byte[] encode(T value, TypeOf<T> type) throws EncodingException.Bincode {
        try {
            return ExactBytes.encode(value, formOf(type));
        } catch (IOException failure) {
            throw toPublic("", failure);
        }
    }

    /** Streams the bytes of a value. A refusal is thrown while the stream is read, perhaps after some bytes. */
    static <T> InputStream stream(T value, TypeOf<T> type) {
        return new EncodingStream<>(value, type);
    }

    @SuppressWarnings("unchecked") // A form builds the type that it was made for.
    static <T> T decode(byte[] bytes, TypeOf<T> type) throws EncodingException.Bincode {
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
            case Bincode.FixedLength fixed
            when fixed.value() < 0 -> throw new IllegalArgumentException("negative fixed length " + fixed.value());
            case Bincode.FixedLength fixed -> type.withFixedLength(fixed.value());
            case Bincode.CodePoint _ -> type.asCodePoint();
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

    /** The bytes of a value. {@code transferTo} encodes straight into its target; {@code read} must buffer them all. */
    private static final class EncodingStream<T> extends InputStream {
        private final T value;
        private final TypeOf<T> type;
        private @Nullable InputStream rest;

        EncodingStream(T value, TypeOf<T> type) {
            this.value = value;
            this.type = type;
        }

        @Override
        public long transferTo(OutputStream out) throws IOException {
            if (rest != null) {
                return rest.transferTo(out);
            }
            rest = InputStream.nullInputStream();
            try {
                return BincodeWriter.encode(value, formOf(type), out);
            } catch (BincodeException failure) {
                throw toPublic("", failure);
            }
        }

        @Override
        public int read() throws IOException {
            return rest().read();
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            return rest().read(bytes, offset, length);
        }

        private InputStream rest() throws IOException {
            if (rest == null) {
                rest = new ByteArrayInputStream(encode(value, type));
            }
            return rest;
        }
    }
}
