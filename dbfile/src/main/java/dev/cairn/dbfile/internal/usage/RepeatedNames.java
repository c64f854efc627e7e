package dev.cairn.dbfile.internal.usage;

import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.format.EntryLayout;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.ModeBits;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.index.WalkOrder;
import dev.cairn.dbfile.internal.sort.BitArray;
import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.PairList;
import java.util.BitSet;

/** Finds the entries whose file is already counted under another name, through a hard link or a bind mount. */
record RepeatedNames(SnapshotLayout layout, CompanionFile companion, WalkOrder order, BitSet boundFileSystems)
        implements GroupSort.Keys<RuntimeException> {
    private static final int CHUNK = 4096;
    private static final int KEY_WORDS = 3;

    /** Sets the bit of each such position. Names outside the range are not looked at. */
    void mark(long from, long to, BitArray repeated) throws FormatException {
        try (PairList names = new PairList()) {
            for (long chunk = from; chunk < to; chunk += CHUNK) {
                addThoseWithOtherNames(chunk, Math.min(chunk + CHUNK, to), names);
            }
            GroupSort.sort(names, KEY_WORDS, this);
            for (long first = 0, end; first < names.size(); first = end) {
                end = GroupSort.groupEnd(names, first);
                long counted = firstSeen(names, first, end);
                for (long other = first; other < end; other++) {
                    if (other != counted) {
                        repeated.set(names.value(other));
                    }
                }
            }
        }
    }

    /** The first name that the last update saw, or else the first of all. An unseen one has an earlier size. */
    private long firstSeen(PairList names, long from, long to) {
        for (long at = from; to - from > 1 && at < to; at++) {
            if (!companion.isKept(order.indexAt(names.value(at)))) {
                return at;
            }
        }
        return from;
    }

    private void addThoseWithOtherNames(long from, long to, PairList names) throws FormatException {
        boolean anyBound = !boundFileSystems.isEmpty();
        for (long position = from; position < to; position++) {
            long index = order.indexAt(position);
            boolean mayRepeat = (companion.linkCount(index) > 1 && !isDirectory(index))
                    || (anyBound && boundFileSystems.get(companion.fileSystem(index)));
            if (mayRepeat && companion.isKnown(index) && companion.inode(index) != 0) {
                names.add(companion.inode(index), position);
            }
        }
    }

    /** A directory's link count comes from its subdirectories, and does not mean that it has other names. */
    private boolean isDirectory(long index) throws FormatException {
        return ModeBits.isDirectory(layout.file().i32(layout.lookup().entryOffset(index) + EntryLayout.MODE));
    }

    /** The key is what {@link CompanionFile#areSameFile} compares. */
    @Override
    public long word(long position, int depth) {
        long index = order.indexAt(position);
        return switch (depth) {
            case 0 -> companion.inode(index);
            case 1 -> companion.fileSystem(index);
            default -> companion.incarnation(index);
        };
    }

    @Override
    public boolean areKnownEqual(long position, long other) {
        return companion.areSameFile(order.indexAt(position), order.indexAt(other));
    }
}
