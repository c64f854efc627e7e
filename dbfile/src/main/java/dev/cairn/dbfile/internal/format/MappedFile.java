package dev.cairn.dbfile.internal.format;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import dev.cairn.core.internal.bytes.LittleEndian;
import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.core.internal.io.Failures;
import dev.cairn.core.internal.io.Leb128;
import dev.cairn.core.internal.tree.SystemErrors;
import dev.cairn.dbfile.internal.format.FormatException.Kind;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/**
 * A whole file, mapped for reading.
 *
 * <p>Never hand the mapping to a checksum, a digest, {@code mismatch} or a channel. If the file is truncated, the JVM
 * survives a fault in a plain read or copy but not in those; and a native call would pin the arena against closing.
 */
public record MappedFile(Path path, MemorySegment bytes, FormatException.Factory faults) {
    public static final ValueLayout.OfLong U64 = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(LITTLE_ENDIAN);
    public static final ValueLayout.OfInt U32 = ValueLayout.JAVA_INT_UNALIGNED.withOrder(LITTLE_ENDIAN);

    /** How much of a file's start is fetched when it is mapped, since every reader begins with the header. */
    private static final int HEAD_BYTES = 8192;

    /** Covers a mark and the fields at the head of its table, which are read with it. */
    private static final int MARK_READ_BYTES = 16;

    private static final int CHUNK_BYTES = 256 * 1024;

    public MappedFile {
        // Asserted once here, because BlobSpan's methods must stay small enough to be inlined everywhere.
        assert bytes.byteSize() < BlobSpan.MAX_FILE_BYTES
                : "offsets up to " + bytes.byteSize() + " do not fit in a span";
    }

    /** Opens a regular file. Anything else is refused, because opening a pipe or a device could block. */
    public static FileChannel openChannel(Path path, OpenOption... options) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
        if (!attributes.isRegularFile()) {
            String reason = attributes.isDirectory() ? "is a directory, not a snapshot" : "not a regular file";
            throw new FileSystemException(path.toString(), null, reason);
        }
        return FileChannel.open(path, options);
    }

    public static MappedFile map(Path path, Arena arena, FormatException.Factory faults) throws IOException {
        try (FileChannel channel = openChannel(path)) {
            return map(path, channel, arena, faults);
        }
    }

    /** Maps the whole of an open file. The mapping stays valid after the channel is closed. */
    public static MappedFile map(Path path, FileChannel channel, Arena arena, FormatException.Factory faults)
            throws IOException {
        try {
            long length = channel.size();
            if (length >= BlobSpan.MAX_FILE_BYTES) {
                throw new IOException("larger than a snapshot can be (8 TiB)");
            }
            MemorySegment bytes = mapOrCopy(channel, length, arena);
            SparseReads.fetch(bytes, 0, HEAD_BYTES);
            return new MappedFile(path, bytes, faults);
        } catch (IOException failure) {
            throw Failures.naming(path, failure);
        }
    }

    private static MemorySegment mapOrCopy(FileChannel channel, long length, Arena arena) throws IOException {
        try {
            return channel.map(FileChannel.MapMode.READ_ONLY, 0, length, arena);
        } catch (IOException failure) {
            if (!SystemErrors.isUnsupported(failure)) {
                throw failure;
            }
        }
        try {
            return MappedCopy.map(channel, length, arena);
        } catch (IOException failure) {
            throw new IOException("it can be neither mapped nor copied to be mapped: " + failure.getMessage(), failure);
        }
    }

    /** Wraps this file for writing, so that the mapping shows each write even if it maps a {@link MappedCopy}. */
    public DiskFile showing(DiskFile sameFile) {
        return bytes.isReadOnly() ? sameFile : new MappedCopy(sameFile, bytes);
    }

    public long length() {
        return bytes.byteSize();
    }

    public int u8(long at) {
        return bytes.get(JAVA_BYTE, at) & 0xFF;
    }

    public int u16(long at) {
        return u8(at) | u8(at + 1) << 8;
    }

    public int i32(long at) {
        return bytes.get(U32, at);
    }

    public long u32(long at) {
        return Integer.toUnsignedLong(i32(at));
    }

    public long i64(long at) {
        return bytes.get(U64, at);
    }

    public void copy(long at, byte[] into, int offset, int length) {
        MemorySegment.copy(bytes, JAVA_BYTE, at, into, offset, length);
    }

    public byte[] copyOf(long at, int length) {
        byte[] copy = new byte[length];
        copy(at, copy, 0, length);
        return copy;
    }

    public byte[] copyOfBlob(long span) {
        return copyOf(BlobSpan.start(span), BlobSpan.length(span));
    }

    /** Writes mapped bytes to a file, by way of the heap. */
    public static void write(MemorySegment from, DiskFile to, long position) throws IOException {
        byte[] chunk = new byte[CHUNK_BYTES];
        for (long at = 0; at < from.byteSize(); at += CHUNK_BYTES) {
            int length = (int) Math.min(CHUNK_BYTES, from.byteSize() - at);
            MemorySegment.copy(from, JAVA_BYTE, at, chunk, 0, length);
            to.write(ByteBuffer.wrap(chunk, 0, length), position + at);
        }
    }

    /** The {@link BlobSpan} of the blob at {@code at}, which must end by {@code limit}. */
    public long blob(long at, long limit) throws FormatException {
        assert at >= 0 && limit <= length() : "a blob from " + at + " to " + limit + " in " + length() + " bytes";
        if (at < limit) {
            int word = wordAt(at, limit);
            int lengthBytes = Leb128.sizeBytes(word);
            int length = Leb128.value(word);
            if (lengthBytes != Leb128.TOO_LONG && length <= BlobSpan.MAX_BYTES && at + lengthBytes + length <= limit) {
                return BlobSpan.of(at + lengthBytes, length);
            }
        }
        throw damaged(at, "expected a field of at most 1 MiB that ends by offset " + limit);
    }

    /** The bytes at a position as a little-endian word. Near {@code limit}, it has only those that come before that. */
    private int wordAt(long at, long limit) {
        if (limit - at >= Integer.BYTES) {
            return i32(at);
        }
        int word = 0;
        for (int i = 0; at + i < limit; i++) {
            word |= u8(at + i) << (8 * i);
        }
        return word;
    }

    /** Throws unless the four ASCII letters of {@code mark}, a little-endian number, are at {@code at}. */
    public void expectMark(long at, int mark, String name) throws FormatException {
        // Marks lie far apart, so reading ahead around one would only slow the opening of a file.
        SparseReads.fetch(bytes, at, MARK_READ_BYTES);
        if (i32(at) != mark) {
            throw damaged(at, "expected the mark " + name);
        }
    }

    /** Throws unless a field has the expected value. {@code what} goes between "expected" and that value. */
    void expect(long at, String what, long expected, long found) throws FormatException {
        if (expected != found) {
            throw damaged(at, "expected " + what + " " + expected + ", found " + found);
        }
    }

    void requireLength(long length) throws FormatException {
        if (length() < length) {
            throw damaged(length(), "truncated: expected at least " + length + " bytes");
        }
    }

    public int crc32(long from, long to) {
        return ParallelCrc.of(bytes, from, to);
    }

    /** Whether some bytes, at least eight, are the same here and in another file. */
    public boolean matches(long at, MappedFile other, long otherAt, int length) {
        long difference = i64(at + length - 8) ^ other.i64(otherAt + length - 8);
        for (int i = 0; i < length - 8; i += 8) {
            difference |= i64(at + i) ^ other.i64(otherAt + i);
        }
        return difference == 0;
    }

    /** Whether the file has these bytes at a position. */
    public boolean matches(long at, byte[] expected) {
        long difference = 0;
        int i = 0;
        for (; i <= expected.length - Long.BYTES; i += Long.BYTES) {
            difference |= i64(at + i) ^ LittleEndian.getLong(expected, i);
        }
        for (; i < expected.length; i++) {
            difference |= u8(at + i) ^ Byte.toUnsignedInt(expected[i]);
        }
        return difference == 0;
    }

    public FormatException damaged(long at, String detail) {
        return fault(Kind.DAMAGED, at, detail);
    }

    public FormatException fault(Kind kind, long at, String detail) {
        return faults.create(path, kind, at, detail);
    }
}
