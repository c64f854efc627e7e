package dev.cairn.dbfile.internal.companion;

import static dev.cairn.core.internal.bytes.Hashing.GOLDEN;

import dev.cairn.core.internal.bytes.LittleEndian;
import dev.cairn.core.internal.io.Leb128;
import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.dbfile.internal.format.FormatException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Gathers rows into batches, on one thread. */
public final class RowEncoder {
    private byte[] rows = new byte[256 * Row.BYTES];
    private int end;
    private ByteBuffer targets = ByteBuffer.allocate(0);

    /** Adds the row of a file. The target is null for anything but a link, and for one that could not be read. */
    public void add(FileStatus file, int fileSystem, byte @Nullable [] target) {
        int at = reserveRow();
        long sectors = Math.clamp(file.sectors(), 0, Row.MAX_SECTORS);
        LittleEndian.putLong(rows, at + Row.INODE, file.inode());
        LittleEndian.putLong(rows, at + Row.CHANGED, file.changedEpochNanos());
        LittleEndian.putLong(rows, at + Row.SECTORS, sectors | (long) Math.min(fileSystem, Row.MAX_FILE_SYSTEM) << 48);
        LittleEndian.putInt(rows, at + Row.LINKS, file.linkCount());
        LittleEndian.putInt(rows, at + Row.OWNER, file.ownerId());
        LittleEndian.putInt(rows, at + Row.GROUP, file.groupId());
        if (target != null) {
            putExtra(rows, at, addTarget(target), Row.HAS_TARGET);
        } else {
            putExtra(rows, at, file.bornEpochNanos() == 0 ? 0 : ((file.bornEpochNanos() * GOLDEN) >>> 24) | 1, 0);
        }
    }

    /** Adds a row of another companion, with its file system under the number that it has here. */
    public void addCopy(CompanionFile from, long index, int fileSystem, boolean kept) throws FormatException {
        int at = reserveRow();
        from.copyRow(index, rows, at);
        LittleEndian.putShort(rows, at + Row.FILE_SYSTEM, (short) Math.min(fileSystem, Row.MAX_FILE_SYSTEM));
        int flags = (rows[at + Row.FLAGS] & ~Row.KEPT) | (kept ? Row.KEPT : 0);
        byte[] target = from.target(index);
        putExtra(rows, at, target != null ? addTarget(target) : from.birthTag(index), flags);
    }

    /** Adds the row of an entry that is kept from a snapshot without a companion. */
    public void addUnknown() {
        int at = reserveRow();
        Arrays.fill(rows, at, at + Row.BYTES, (byte) 0);
        putExtra(rows, at, 0, Row.UNKNOWN | Row.KEPT);
    }

    static void putExtra(byte[] rows, int at, long extra, int flags) {
        assert extra >= 0 && extra <= Row.MAX_EXTRA : "an extra field of " + extra;
        LittleEndian.putInt(rows, at + Row.EXTRA, (int) extra);
        rows[at + Row.EXTRA + Integer.BYTES] = (byte) (extra >>> 32);
        rows[at + Row.FLAGS] = (byte) flags;
    }

    private int reserveRow() {
        if (end == rows.length) {
            rows = Arrays.copyOf(rows, 2 * end);
        }
        end += Row.BYTES;
        return end - Row.BYTES;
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
        if (end == 0) {
            return RowBatch.NONE;
        }
        RowBatch batch = new RowBatch(Arrays.copyOf(rows, end), Arrays.copyOf(targets.array(), targets.position()));
        end = 0;
        targets.clear();
        return batch;
    }
}
