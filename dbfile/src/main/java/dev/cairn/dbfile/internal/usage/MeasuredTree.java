package dev.cairn.dbfile.internal.usage;

import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.content.Source;
import dev.cairn.dbfile.internal.format.EntryLayout;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.ModeBits;
import dev.cairn.dbfile.internal.format.PathBuffer;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.format.TimeBlob;
import dev.cairn.dbfile.internal.index.TreeNodes;
import dev.cairn.dbfile.internal.index.WalkOrder;
import dev.cairn.dbfile.internal.sort.BitArray;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** The sizes in a subtree by {@link WalkOrder} position, with any range's sum in constant time. For one thread. */
public final class MeasuredTree implements AutoCloseable {
    private final SnapshotLayout layout;
    private final @Nullable CompanionFile companion;
    private final WalkOrder order;
    private final boolean countsLengths;
    private final long createdSeconds;
    private final long from;
    private final long to;

    private final PathBuffer path = new PathBuffer();
    private final PathBuffer probe = new PathBuffer();
    private final BitArray repeated;
    private final RunningSums sums;

    /** Without a companion the space on disk is not known, so lengths are counted in any case. */
    public MeasuredTree(Source source, WalkOrder order, byte[] top, boolean countsLengths) throws FormatException {
        this.layout = source.layout();
        this.companion = source.companion();
        this.order = order;
        this.countsLengths = countsLengths;
        this.createdSeconds = layout.origin().created().toEpochSecond();
        this.from = order.start(top);
        this.to = order.end(from, top, top.length, probe);
        this.repeated = new BitArray(to);
        this.sums = new RunningSums(from, to, this::bytesAt);
    }

    public void measure() throws FormatException {
        if (companion != null) {
            BitSet bound = BindMounts.fileSystemsIn(new TreeNodes(layout, order), companion);
            new RepeatedNames(layout, companion, order, bound).mark(from, to, repeated);
        }
        sums.fill();
    }

    public long from() {
        return from;
    }

    public long to() {
        return to;
    }

    /** Counts the entries that an update could not see. The tree may have been measured without its companion. */
    public long countKept(CompanionFile ownCompanion) {
        long count = 0;
        for (long position = from; position < to; position++) {
            count += ownCompanion.isKept(order.indexAt(position)) ? 1 : 0;
        }
        return count;
    }

    /** Where a path is, or would be. */
    long start(byte[] wanted) throws FormatException {
        return order.start(wanted);
    }

    /** The first position from {@code start} on that is outside a directory. */
    long end(long start, byte[] directory, int length) throws FormatException {
        return order.end(start, directory, length, probe);
    }

    long bytesBetween(long start, long end) throws FormatException {
        return sums.between(start, end);
    }

    /** The size of an entry, or 0 if its file is counted under another name. */
    long bytesAt(long position) throws FormatException {
        if (repeated.get(position)) {
            return 0;
        }
        long index = order.indexAt(position);
        if (!countsLengths && companion != null && companion.isKnown(index)) {
            return companion.diskBytes(index);
        }
        return EntryLayout.sizeBytes(layout.file(), layout.lookup().entryOffset(index));
    }

    /** Whether an entry is a regular file, under the first of its names. */
    boolean isCountedFile(long position) throws FormatException {
        return ModeBits.isRegularFile(modeAt(position)) && !repeated.get(position);
    }

    int modeAt(long position) throws FormatException {
        return layout.file().i32(offsetAt(position) + EntryLayout.MODE);
    }

    /** The path of an entry, which is valid until the next call. */
    PathBuffer pathAt(long position) throws FormatException {
        return path.load(layout, order.indexAt(position));
    }

    long ageSecondsAt(long position) throws FormatException {
        return createdSeconds - TimeBlob.epochSeconds(layout.file(), offsetAt(position) + EntryLayout.TIME);
    }

    /** The numeric ID of an entry's owner, or -1 if it is not known. */
    long ownerAt(long position) {
        long index = order.indexAt(position);
        return companion != null && companion.isKnown(index) ? companion.ownerId(index) : -1;
    }

    FormatException damagedAt(long position, String detail) throws FormatException {
        return layout.file().damaged(offsetAt(position), detail);
    }

    private long offsetAt(long position) throws FormatException {
        return layout.lookup().entryOffset(order.indexAt(position));
    }

    @Override
    public void close() {
        repeated.close();
        sums.close();
    }
}
