package dev.cairn.dbfile.internal.companion;

import dev.cairn.core.internal.io.Leb128;
import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.dbfile.SnapshotFormatException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Gathers rows into batches, on one thread. */
public final class RowEncoder {
    private static final long GOLDEN = 0x9E37_79B9_7F4A_7C15L;

    private ByteBuffer rows = ByteBuffer.allocate(256 * Row.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private ByteBuffer targets = ByteBuffer.allocate(0);

    /** Adds the row of a file. The target is null for anything but a link, and for one that could not be read. */
    public void add(FileStatus file, int fileSystem, byte @Nullable [] target) {
        int at = reserveRow();
        long sectors = Math.clamp(file.sectors(), 0, Row.MAX_SECTORS);
        rows.putLong(at + Row.INODE, file.inode())
                .putLong(at + Row.CHANGED, file.changedEpochNanos())
                .putLong(at + Row.SECTORS, sectors | (long) Math.min(fileSystem, Row.MAX_FILE_SYSTEM) << 48)
                .putInt(at + Row.LINKS, file.linkCount())
                .putInt(at + Row.OWNER, file.ownerId())
                .putInt(at + Row.GROUP, file.groupId());
        if (target != null) {
            putExtra(rows, at, addTarget(target), Row.HAS_TARGET);
        } else {
            putExtra(rows, at, file.bornEpochNanos() == 0 ? 0 : ((file.bornEpochNanos() * GOLDEN) >>> 24) | 1, 0);
        }
    }

    /** Adds a row of another companion, with its file system under the number that it has here. */
    public void addCopy(CompanionFile from, long index, int fileSystem, boolean kept) throws SnapshotFormatException {
        int at = reserveRow();
        from.copyRow(index, rows.array(), at);
        rows.putShort(at + Row.FILE_SYSTEM, (short) Math.min(fileSystem, Row.MAX_FILE_SYSTEM));
        int flags = (rows.get(at + Row.FLAGS) & ~Row.KEPT) | (kept ? Row.KEPT : 0);
        byte[] target = from.target(index);
        putExtra(rows, at, target != null ? addTarget(target) : from.birthTag(index), flags);
    }

    /** Adds the row of an entry that is kept from a snapshot without a companion. */
    public void addUnknown() {
        int at = reserveRow();
        Arrays.fill(rows.array(), at, at + Row.BYTES, (byte) 0);
        putExtra(rows, at, 0, Row.UNKNOWN | Row.KEPT);
    }

    static void putExtra(ByteBuffer rows, int at, long extra, int flags) {
        assert extra >= 0 && extra <= Row.MAX_EXTRA : "an extra field of " + extra;
        rows.putInt(at + Row.EXTRA, (int) extra).put(at + Row.EXTRA + 4, (byte) (extra >>> 32));
        rows.put(at + Row.FLAGS, (byte) flags);
    }

    private int reserveRow() {
        if (rows.remaining() < Row.BYTES) {
            rows = ByteBuffer.allocate(2 * rows.capacity())
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(rows.flip());
        }
        rows.position(rows.position() + Row.BYTES);
        return rows.position() - Row.BYTES;
    }

    private long addTarget(byte[] target) {
        if (targets.remaining() < Leb128.MAX_BYTES + target.length) {
            targets = ByteBuffer.allocate(2 * targets.capacity() + Leb128.MAX_BYTES + target.length)
                    .put(targets.flip());
        }
        long extra = targets.position() + 1L;
        Leb128.put(targets, target.length);
        targets.put(target);
        return extra;
    }

    /** Hands over what was added since the last call. */
    public RowBatch take() {
        if (rows.position() == 0) {
            return RowBatch.NONE;
        }
        RowBatch batch = new RowBatch(
                Arrays.copyOf(rows.array(), rows.position()), Arrays.copyOf(targets.array(), targets.position()));
        rows.clear();
        targets.clear();
        return batch;
    }
}
