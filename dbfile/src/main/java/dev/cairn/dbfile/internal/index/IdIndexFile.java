package dev.cairn.dbfile.internal.index;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.SnapshotFormatException.Problem;
import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The file {@code NAME.idx}: this header, then the buckets of an {@link IdTable}.
 *
 * <pre>
 * 0      4         6               8              12        16                24      60       64
 * +------+---------+---------------+--------------+---------+-----------------+-------+--------+
 * | CIDX | version | in walk order | snapshot CRC | entries | snapshot length | zeros | CRC-32 |
 * +------+---------+---------------+--------------+---------+-----------------+-------+--------+
 * </pre>
 */
public final class IdIndexFile {
    private static final int MAGIC = 0x5844_4943;
    private static final int CURRENT_VERSION = 1;
    private static final int VERSION = 4;
    private static final int WALK_ORDER = 6;
    private static final int CHECKSUM = 60;
    private static final int HEADER_BYTES = 64;
    private static final int CHUNK_BYTES = 256 * 1024;

    private final IdTable table;
    private final boolean inWalkOrder;

    IdIndexFile(IdTable table, boolean inWalkOrder) {
        this.table = table;
        this.inWalkOrder = inWalkOrder;
    }

    IdTable table() {
        return table;
    }

    boolean inWalkOrder() {
        return inWalkOrder;
    }

    public static Path pathFor(Path snapshot) {
        return PathBytes.toPath(PathBytes.encode(PathBytes.decode(PathBytes.of(snapshot)) + ".idx"));
    }

    /** Whether an index, even a stale one, lies beside the snapshot. */
    public static boolean existsFor(Path snapshot) {
        Path path = pathFor(snapshot);
        try {
            return Files.isRegularFile(path) && readStart(path).getInt(0) == MAGIC;
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** Maps the snapshot's index, or returns null if there is none that belongs to it. */
    static @Nullable IdIndexFile open(SnapshotLayout layout, Arena arena) {
        MappedFile file;
        try {
            file = MappedFile.map(pathFor(layout.file().path()), arena);
        } catch (IOException unusable) {
            return null;
        }
        if (file.length() != HEADER_BYTES + IdTable.sizeBytes(layout.entryCount())) {
            return null;
        }
        boolean inWalkOrder = file.u16(WALK_ORDER) == 1;
        if (!Arrays.equals(header(layout, inWalkOrder), file.copyOf(0, HEADER_BYTES))) {
            return null;
        }
        return new IdIndexFile(new IdTable(layout, file.bytes().asSlice(HEADER_BYTES)), inWalkOrder);
    }

    /**
     * Builds the index of a snapshot that a scan has just written. That is known to be intact and in walk order, so
     * neither is checked.
     */
    public static IdIndexFile buildForWalkOrder(SnapshotLayout layout, Arena arena) {
        return new IdIndexFile(IdTable.build(layout, arena), true);
    }

    public void write(SnapshotLayout layout, Path snapshot) throws IOException {
        Path path = pathFor(snapshot);
        requireReplaceable(path);
        try (FileReplacement file = FileReplacement.replace(Disk.system(), path)) {
            file.sweepAbandoned();
            file.write(ByteBuffer.wrap(header(layout, inWalkOrder)), 0);
            MemorySegment buckets = table.buckets();
            byte[] chunk = new byte[CHUNK_BYTES];
            for (long at = 0; at < buckets.byteSize(); at += CHUNK_BYTES) {
                int length = (int) Math.min(CHUNK_BYTES, buckets.byteSize() - at);
                MemorySegment.copy(buckets, JAVA_BYTE, at, chunk, 0, length);
                file.write(ByteBuffer.wrap(chunk, 0, length), HEADER_BYTES + at);
            }
            file.commit();
        }
    }

    /**
     * Refuses to replace anything but an index of a version that we know. The user did not choose this name, so a file
     * that has it may be their own.
     */
    private static void requireReplaceable(Path path) throws IOException {
        if (!Files.isRegularFile(path) || Files.size(path) == 0) {
            return;
        }
        ByteBuffer start = readStart(path);
        if (start.getInt(0) != MAGIC) {
            throw new FileSystemException(path.toString(), null, "not an ID index; move it away to have one written");
        }
        int version = Short.toUnsignedInt(start.getShort(VERSION));
        if (version > CURRENT_VERSION) {
            String detail = "it has index version " + version + "; remove it to have version 1 written";
            throw new SnapshotFormatException(path, Problem.TOO_NEW, VERSION, detail);
        }
    }

    private static ByteBuffer readStart(Path path) throws IOException {
        try (InputStream in = Files.newInputStream(path)) {
            return ByteBuffer.allocate(WALK_ORDER)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(in.readNBytes(WALK_ORDER));
        }
    }

    private static byte[] header(SnapshotLayout layout, boolean inWalkOrder) {
        ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(MAGIC)
                .putShort((short) CURRENT_VERSION)
                .putShort((short) (inWalkOrder ? 1 : 0))
                .putInt(layout.header().checksum())
                .putInt((int) layout.entryCount())
                .putLong(layout.file().length());
        CRC32 crc = new CRC32();
        crc.update(header.array(), 0, CHECKSUM);
        return header.putInt(CHECKSUM, (int) crc.getValue()).array();
    }
}
