package dev.cairn.index.internal.bincode;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import org.jspecify.annotations.Nullable;

/** Reads one value from untrusted bytes. Each length is checked against what remains before it is allocated. */
public final class BincodeReader {
    private static final int MAX_BUFFER_BYTES = 64 * 1024;

    private final byte[] window;
    private final ByteBuffer buffer;
    private final @Nullable InputStream source;
    private long bufferOffset;
    private long emptyElementsLeft = Form.MAX_EMPTY_ELEMENTS;
    private int depth;

    private BincodeReader(byte[] window, @Nullable InputStream source) {
        this.window = window;
        this.buffer =
                ByteBuffer.wrap(window, 0, source == null ? window.length : 0).order(LITTLE_ENDIAN);
        this.source = source;
    }

    /** Decodes a value, which must use up all of the bytes. */
    public static Object decode(byte[] bytes, Form form) throws IOException {
        return new BincodeReader(bytes, null).readToEnd(form);
    }

    /** Decodes a value from a whole stream. Its {@code available} must count all remaining bytes, as a file's does. */
    public static Object decode(InputStream file, Form form) throws IOException {
        int capacity = Math.clamp(file.available(), Long.BYTES, MAX_BUFFER_BYTES);
        return new BincodeReader(new byte[capacity], file).readToEnd(form);
    }

    private Object readToEnd(Form form) throws IOException {
        Object value = form.read(this);
        if (has(1)) {
            throw failure("the end, after a whole value", null);
        }
        return value;
    }

    boolean readBoolean() throws IOException {
        int flag = readByte() & 0xFF;
        if (flag > 1) {
            throw failure("0 or 1, found " + flag, null);
        }
        return flag == 1;
    }

    byte readByte() throws IOException {
        return next(Byte.BYTES).get();
    }

    short readShort() throws IOException {
        return next(Short.BYTES).getShort();
    }

    int readInt() throws IOException {
        return next(Integer.BYTES).getInt();
    }

    public long readLong() throws IOException {
        return next(Long.BYTES).getLong();
    }

    float readFloat() throws IOException {
        return next(Float.BYTES).getFloat();
    }

    double readDouble() throws IOException {
        return next(Double.BYTES).getDouble();
    }

    char readChar() throws IOException {
        int codePoint = readCodePoint();
        if (!Character.isBmpCodePoint(codePoint)) {
            throw failure("a character that fits in a Java char; an int marked @Bincode.CodePoint holds any", null);
        }
        return (char) codePoint;
    }

    int readCodePoint() throws IOException {
        byte lead = next(1).get(buffer.position());
        // The leading one bits of the first byte give the length of a UTF-8 sequence. ASCII has none.
        return readText(Math.max(1, Integer.numberOfLeadingZeros(~lead << 24))).codePointAt(0);
    }

    String readString() throws IOException {
        return readText(readLength());
    }

    /** Reads a length, and then that many bytes. */
    public byte[] readBytes() throws IOException {
        return (byte[]) readNumbers(NumberArray.BYTES, readLength());
    }

    private String readText(int length) throws IOException {
        if (length > buffer.capacity()) {
            return utf8((byte[]) readNumbers(NumberArray.BYTES, length), 0, length);
        }
        int start = next(length).position();
        buffer.position(start + length);
        return utf8(window, start, length);
    }

    private String utf8(byte[] bytes, int start, int length) throws BincodeException {
        String text = new String(bytes, start, length, UTF_8);
        // String's constructor is fast, but turns malformed bytes into U+FFFD, so text with one is checked again.
        if (text.indexOf('\uFFFD') >= 0) {
            try {
                UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, start, length));
            } catch (CharacterCodingException malformed) {
                throw failure("UTF-8", malformed);
            }
        }
        return text;
    }

    Object readNumbers(NumberArray kind, int length) throws IOException {
        if (!has((long) length * kind.widthBytes)) {
            throw failure("more bytes", null);
        }
        Object array = Array.newInstance(kind.element, length);
        for (int done = 0; done < length; ) {
            int count = Math.min(length - done, next(kind.widthBytes).remaining() / kind.widthBytes);
            kind.get(buffer, array, done, count);
            buffer.position(buffer.position() + count * kind.widthBytes);
            done += count;
        }
        return array;
    }

    int readVariant(int variants) throws IOException {
        long number = Integer.toUnsignedLong(readInt());
        if (number >= variants) {
            throw failure("a variant below " + variants + ", found " + number, null);
        }
        return (int) number;
    }

    /** Reads the length of a sequence whose elements take at least one byte each. */
    int readLength() throws IOException {
        long length = readLong();
        if (!fits(length)) {
            throw badLength(length);
        }
        return (int) length;
    }

    /** Reads the length of a sequence whose elements may take no bytes. Allocate only as the elements are read. */
    int readCount() throws IOException {
        long count = readLong();
        if (!fits(count)) {
            if (count < 0 || count > emptyElementsLeft) {
                throw badLength(count);
            }
            emptyElementsLeft -= count;
        }
        return (int) count;
    }

    private boolean fits(long length) throws IOException {
        return length >= 0 && length <= Integer.MAX_VALUE && has(length);
    }

    private BincodeException badLength(long length) throws IOException {
        long most = Math.min(remaining(), Integer.MAX_VALUE);
        return failure("a length of at most " + most + ", found " + Long.toUnsignedString(length), null);
    }

    private boolean has(long bytes) throws IOException {
        // InputStream.available() stops at the largest int, so a greater length is checked only as it is read.
        return bytes <= buffer.remaining() || Math.min(bytes, Integer.MAX_VALUE) <= remaining();
    }

    private long remaining() throws IOException {
        return (long) buffer.remaining() + (source == null ? 0 : source.available());
    }

    private ByteBuffer next(int bytes) throws IOException {
        if (buffer.remaining() < bytes) {
            refill(bytes);
        }
        return buffer;
    }

    private void refill(int bytes) throws IOException {
        if (source != null) {
            bufferOffset += buffer.position();
            int kept = buffer.compact().position();
            int read = source.readNBytes(window, kept, buffer.remaining());
            buffer.position(0).limit(kept + read);
        }
        if (buffer.remaining() < bytes) {
            throw failure("more bytes", null);
        }
    }

    void descend() throws BincodeException {
        if (++depth > Form.MAX_DEPTH) {
            throw failure("at most " + Form.MAX_DEPTH + " levels of nesting", null);
        }
    }

    void ascend() {
        depth--;
    }

    /** Makes the exception for a refusal, which says what was expected at the present offset. */
    public BincodeException failure(String expected, @Nullable Throwable cause) {
        long offset = bufferOffset + buffer.position();
        return new BincodeException("bad bincode at offset " + offset + ": expected " + expected, cause);
    }
}
