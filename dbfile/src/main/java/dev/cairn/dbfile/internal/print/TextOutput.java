package dev.cairn.dbfile.internal.print;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.EntryId;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.ModeBits;
import java.io.IOException;
import java.io.OutputStream;
import java.time.OffsetDateTime;
import java.util.Arrays;

/** Builds lines of text as bytes, without allocating. A stream gets only whole records, and in large pieces. */
public final class TextOutput {
    private static final int FLUSH_BYTES = 60 * 1024;
    private static final byte[] HEX = "0123456789abcdef".getBytes(US_ASCII);

    private final byte[] scratch = new byte[64];
    private byte[] buffer;
    private int size;

    public TextOutput(int capacity) {
        buffer = new byte[capacity];
    }

    public static TextOutput forStream() {
        return new TextOutput(FLUSH_BYTES + 4096);
    }

    /** Ends a record, and passes the text on if there is enough of it. */
    public void endRecord(OutputStream out) throws IOException {
        if (size >= FLUSH_BYTES) {
            drainTo(out);
        }
    }

    public void drainTo(OutputStream out) throws IOException {
        int length = size;
        size = 0;
        out.write(buffer, 0, length);
    }

    public byte[] array() {
        return buffer;
    }

    public int size() {
        return size;
    }

    public TextOutput clear() {
        size = 0;
        return this;
    }

    /** Appends one byte. */
    public TextOutput put(int b) {
        reserve(1);
        buffer[size++] = (byte) b;
        return this;
    }

    public TextOutput put(byte[] bytes) {
        return put(bytes, 0, bytes.length);
    }

    public TextOutput put(byte[] bytes, int from, int to) {
        reserve(to - from);
        System.arraycopy(bytes, from, buffer, size, to - from);
        size += to - from;
        return this;
    }

    public TextOutput ascii(String text) {
        reserve(text.length());
        for (int i = 0; i < text.length(); i++) {
            buffer[size++] = (byte) text.charAt(i);
        }
        return this;
    }

    /** Appends a number that is not negative, with zeros in front up to {@code width} digits. */
    TextOutput decimal(long value, int width) {
        int at = scratch.length;
        for (long rest = value; rest != 0 || scratch.length - at < width; rest /= 10) {
            scratch[--at] = (byte) ('0' + rest % 10);
        }
        return put(scratch, at, scratch.length);
    }

    public TextOutput decimal(long value) {
        return decimal(value, 1);
    }

    public TextOutput hex(int value, int digits) {
        for (int shift = 4 * (digits - 1); shift >= 0; shift -= 4) {
            put(HEX[(value >> shift) & 15]);
        }
        return this;
    }

    public TextOutput id(EntryCursor entry) {
        entry.copyId(scratch, 0);
        return hex(scratch, EntryId.BYTES);
    }

    /** Appends nothing if the entry has no digest. */
    public TextOutput digest(EntryCursor entry) throws SnapshotFormatException {
        return hex(scratch, entry.copyDigest(scratch, 0));
    }

    public TextOutput hex(byte[] bytes) {
        return hex(bytes, bytes.length);
    }

    private TextOutput hex(byte[] bytes, int length) {
        reserve(2 * length);
        for (int i = 0; i < length; i++) {
            buffer[size + 2 * i] = HEX[(bytes[i] >> 4) & 15];
            buffer[size + 2 * i + 1] = HEX[bytes[i] & 15];
        }
        size += 2 * length;
        return this;
    }

    public TextOutput mode(EntryCursor entry) {
        reserve(ModeBits.MAX_TEXT_BYTES);
        size += ModeBits.format(entry.modeBits(), buffer, size);
        return this;
    }

    public TextOutput modified(EntryCursor entry) throws SnapshotFormatException {
        Rfc3339.put(this, entry.modifiedSeconds(), entry.modifiedNanos(), entry.zoneOffsetSeconds());
        return this;
    }

    public TextOutput time(OffsetDateTime time) {
        Rfc3339.put(this, time.toEpochSecond(), time.getNano(), time.getOffset().getTotalSeconds());
        return this;
    }

    public TextOutput path(EntryCursor entry) throws SnapshotFormatException {
        reserve(entry.pathLength());
        size += entry.copyPath(buffer, size);
        return this;
    }

    private void reserve(int bytes) {
        if (buffer.length - size < bytes) {
            buffer = Arrays.copyOf(buffer, 2 * (size + bytes));
        }
    }
}
