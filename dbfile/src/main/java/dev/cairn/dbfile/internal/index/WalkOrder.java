package dev.cairn.dbfile.internal.index;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.PathBuffer;
import dev.cairn.dbfile.internal.format.PathOrder;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.PairList;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * A snapshot's entries in walk order, where every subtree is a range of <em>positions</em>. Safe for many threads.
 *
 * @param indexByPosition null if the file is stored in walk order, as a scan's is, so that positions are indexes
 */
public record WalkOrder(SnapshotLayout layout, @Nullable MemorySegment indexByPosition) {
    /** Reads every path to see whether each follows the one before. */
    static boolean isStoredInOrder(SnapshotLayout layout) throws FormatException {
        PathBuffer previous = new PathBuffer();
        PathBuffer current = new PathBuffer();
        for (long index = 0; index < layout.entryCount(); index++) {
            current.load(layout, index);
            if (index > 0 && previous.compare(current) >= 0) {
                return false;
            }
            PathBuffer spare = previous;
            previous = current;
            current = spare;
        }
        return true;
    }

    /** Throws if two entries have the same path. It does not rely on what an index file says of their order. */
    public static void checkPathsAreDistinct(SnapshotLayout layout) throws FormatException {
        if (!isStoredInOrder(layout)) {
            try (Arena scratch = Arena.ofConfined()) {
                bySorting(layout, scratch);
            }
        }
    }

    /** Sorts the entries, and throws if two have the same path. The result lives in {@code arena}. */
    public static WalkOrder bySorting(SnapshotLayout layout, Arena arena) throws FormatException {
        long count = layout.entryCount();
        PathBuffer path = new PathBuffer();
        GroupSort.Keys<FormatException> keys = (index, depth) -> {
            path.load(layout, index);
            return PathOrder.word(path.bytes(), path.length(), depth);
        };
        try (PairList entries = new PairList(count)) {
            for (long index = 0; index < count; index++) {
                entries.add(keys.word(index, 0), index);
            }
            GroupSort.sort(entries, GroupSort.TEXT, keys);
            MemorySegment indexes = arena.allocate(JAVA_INT, count);
            for (long position = 0; position < count; position++) {
                if (GroupSort.groupEnd(entries, position) > position + 1) {
                    throw repeated(layout, entries.value(position + 1));
                }
                indexes.setAtIndex(JAVA_INT, position, (int) entries.value(position));
            }
            return new WalkOrder(layout, indexes);
        }
    }

    private static FormatException repeated(SnapshotLayout layout, long index) throws FormatException {
        String path = PathBytes.decode(new PathBuffer().load(layout, index).toBytes());
        return layout.file().damaged(layout.lookup().entryOffset(index), "expected the path " + path + " only once");
    }

    public boolean isAsStored() {
        return indexByPosition == null;
    }

    public long indexAt(long position) {
        return indexByPosition == null
                ? position
                : Integer.toUnsignedLong(indexByPosition.getAtIndex(JAVA_INT, position));
    }

    /** The position of a path, or where it would be. */
    public long start(byte[] path) throws FormatException {
        PathBuffer probe = new PathBuffer();
        long low = 0;
        long high = layout.entryCount();
        while (low < high) {
            long middle = (low + high) >>> 1;
            probe.load(layout, indexAt(middle));
            if (PathOrder.compare(probe.bytes(), probe.length(), path, path.length) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** The first position from {@code from} on outside a subtree. It gallops, so a plain file costs one read. */
    public long end(long from, byte[] directory, int length, PathBuffer probe) throws FormatException {
        long low = from;
        long high = layout.entryCount();
        long stride = 1;
        boolean galloping = true;
        while (low < high) {
            long at = galloping ? Math.min(low + stride - 1, high - 1) : (low + high) >>> 1;
            probe.load(layout, indexAt(at));
            if (PathOrder.isWithin(probe.bytes(), probe.length(), directory, length)) {
                low = at + 1;
                stride *= 2;
            } else {
                high = at;
                galloping = false;
            }
        }
        return low;
    }

    /** The entries at the positions from {@code from} up to {@code to}. */
    public EntrySequence range(long from, long to) {
        return new EntrySequence() {
            private long position = from;

            @Override
            public long next() {
                return position < to ? indexAt(position++) : END;
            }
        };
    }
}
