package dev.cairn.index.internal.bincode;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Writes the parts of one value to a sink, through a small buffer, so that a large value is never held twice. */
public final class BincodeWriter {
    private static final int FIRST_BUFFER_BYTES = 256;
    private static final int MAX_BUFFER_BYTES = 64 * 1024;

    private final Sink sink;
    private ByteBuffer buffer = ByteBuffer.allocate(FIRST_BUFFER_BYTES).order(LITTLE_ENDIAN);
    private long drainedBytes;
    private long emptyElements;
    private int depth;

    public interface Sink {
        void write(byte[] bytes, int offset, int length) throws IOException;
    }

    private BincodeWriter(Sink sink) {
        this.sink = sink;
    }

    /** Encodes a value and returns its length. After a refusal, the sink may hold part of the value. */
    public static long encode(@Nullable Object value, Form form, Sink sink) throws IOException {
        BincodeWriter writer = new BincodeWriter(sink);
        try {
            writer.write(form, value);
        } catch (ClassCastException polluted) {
            throw new BincodeException("the value is not of its declared type: " + polluted.getMessage(), polluted);
        }
        writer.drain();
        return writer.drainedBytes;
    }

    void write(Form form, @Nullable Object value) throws IOException {
        if (value == null) {
            throw new BincodeException("bincode has no null; use Optional");
        }
        form.write(this, value);
    }

    void writeBoolean(boolean value) throws IOException {
        writeByte((byte) (value ? 1 : 0));
    }

    void writeByte(byte value) throws IOException {
        room(Byte.BYTES).put(value);
    }

    void writeShort(short value) throws IOException {
        room(Short.BYTES).putShort(value);
    }

    void writeInt(int value) throws IOException {
        room(Integer.BYTES).putInt(value);
    }

    public void writeLong(long value) throws IOException {
        room(Long.BYTES).putLong(value);
    }

    void writeFloat(float value) throws IOException {
        room(Float.BYTES).putFloat(value);
    }

    void writeDouble(double value) throws IOException {
        room(Double.BYTES).putDouble(value);
    }

    void writeChar(char value) throws IOException {
        writeCodePoint(value);
    }

    void writeCodePoint(int value) throws IOException {
        if (!Character.isValidCodePoint(value)) {
            throw new BincodeException(value + " is not a Unicode code point");
        }
        writeRaw(utf8(Character.toString(value)));
    }

    void writeString(String text) throws IOException {
        writeBytes(utf8(text));
    }

    /** Writes a length, and then the bytes. */
    public void writeBytes(byte[] bytes) throws IOException {
        writeLong(bytes.length);
        writeRaw(bytes);
    }

    private void writeRaw(byte[] bytes) throws IOException {
        if (bytes.length <= FIRST_BUFFER_BYTES) {
            room(bytes.length).put(bytes);
        } else {
            writeNumbers(NumberArray.BYTES, bytes, bytes.length);
        }
    }

    void writeNumbers(NumberArray kind, Object array, int length) throws IOException {
        for (int done = 0; done < length; ) {
            int count = Math.min(length - done, room(kind.widthBytes).remaining() / kind.widthBytes);
            kind.put(buffer, array, done, count);
            buffer.position(buffer.position() + count * kind.widthBytes);
            done += count;
        }
    }

    /** Checks the text first, because {@code getBytes} would turn a lone surrogate into a question mark. */
    private static byte[] utf8(String text) throws BincodeException {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i)) && Character.isBmpCodePoint(text.codePointAt(i++))) {
                throw new BincodeException("UTF-8 cannot hold a lone surrogate");
            }
        }
        return text.getBytes(UTF_8);
    }

    long position() {
        return drainedBytes + buffer.position();
    }

    /** Counts the elements if they wrote no bytes since {@code start}, and applies the reader's limit on those. */
    void countIfEmpty(int elements, long start) throws BincodeException {
        if (position() == start) {
            emptyElements += elements;
            if (emptyElements > Form.MAX_EMPTY_ELEMENTS) {
                throw new BincodeException("more than " + Form.MAX_EMPTY_ELEMENTS + " elements that take no bytes");
            }
        }
    }

    void descend() throws BincodeException {
        if (++depth > Form.MAX_DEPTH) {
            throw new BincodeException("nested too deep: more than " + Form.MAX_DEPTH + " levels");
        }
    }

    void ascend() {
        depth--;
    }

    private ByteBuffer room(int bytes) throws IOException {
        if (buffer.remaining() < bytes) {
            drain();
            if (buffer.capacity() < MAX_BUFFER_BYTES) {
                buffer = ByteBuffer.allocate(4 * buffer.capacity()).order(LITTLE_ENDIAN);
            }
        }
        return buffer;
    }

    private void drain() throws IOException {
        sink.write(buffer.array(), 0, buffer.position());
        drainedBytes += buffer.position();
        buffer.clear();
    }
}
