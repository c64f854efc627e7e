package dev.cairn.dbfile.internal.compare;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.content.DigestGroups;
import dev.cairn.dbfile.internal.content.Source;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.sort.BitArray;
import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.PairList;
import java.util.List;

/** Pairs removed and added files of equal content. In each list, keys are left indexes and values right ones. */
public final class MoveDetector {
    private static final int LEFT = 0;
    private static final int RIGHT = 1;

    private MoveDetector() {}

    /** Transfers the pairs to {@code moved}, by left index. Returns how many files lacked a sound digest. */
    public static long extract(Snapshot left, Snapshot right, PairList removed, PairList added, PairList moved)
            throws FormatException {
        var sources = Source.of(List.of(left, right));
        try (DigestGroups groups = new DigestGroups(sources);
                BitArray movedFrom = new BitArray(left.entryCount());
                BitArray movedTo = new BitArray(right.entryCount())) {
            long files =
                    addFiles(removed, LEFT, left.cursor(), groups) + addFiles(added, RIGHT, right.cursor(), groups);
            groups.sortByContent();
            for (long from = 0, to; from < groups.size(); from = to) {
                to = groups.groupEnd(from);
                long split = from;
                while (split < to && groups.source(split) == LEFT) {
                    split++;
                }
                for (long i = 0; i < Math.min(split - from, to - split); i++) {
                    moved.add(groups.entryIndex(from + i), groups.entryIndex(split + i));
                    movedFrom.set(groups.entryIndex(from + i));
                    movedTo.set(groups.entryIndex(split + i));
                }
            }
            drop(removed, LEFT, movedFrom);
            drop(added, RIGHT, movedTo);
            GroupSort.sortByKey(moved);
            return files - groups.size();
        }
    }

    private static long addFiles(PairList list, int side, EntryCursor entry, DigestGroups groups)
            throws FormatException {
        long files = 0;
        for (long at = 0; at < list.size(); at++) {
            entry.moveTo(index(list, at, side));
            if (entry.type() == FileType.REGULAR_FILE) {
                groups.addFile(side, entry.index());
                files++;
            }
        }
        return files;
    }

    private static void drop(PairList list, int side, BitArray paired) {
        long kept = 0;
        for (long at = 0; at < list.size(); at++) {
            if (!paired.get(index(list, at, side))) {
                list.set(kept++, list.key(at), list.value(at));
            }
        }
        list.truncate(kept);
    }

    private static long index(PairList list, long at, int side) {
        return side == LEFT ? list.key(at) : list.value(at);
    }
}
