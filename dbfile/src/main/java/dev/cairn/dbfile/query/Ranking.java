package dev.cairn.dbfile.query;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.PairList;
import java.io.IOException;
import java.util.List;

/** Keeps the greatest matches by size or time, off the heap. Equal ones stay in the order in which they were added. */
final class Ranking implements AutoCloseable {
    /** With a limit, at least so many matches are gathered between one cull and the next. */
    private static final long MIN_SURPLUS = 1024;

    private final boolean bySize;
    private final long limit;
    private final List<Search.Match> cursors;
    private final PairList ranked = new PairList();
    private final GroupSort.Keys keys = new DescendingKeys();

    /** The size or second below which nothing can get into the ranking any more. The pool's threads read it. */
    private volatile long floor = Long.MIN_VALUE;

    Ranking(List<Snapshot> snapshots, boolean bySize, long limit) {
        this.bySize = bySize;
        this.limit = limit;
        this.cursors = Search.Match.forEachOf(snapshots);
    }

    /** Rules out what is already known to rank too low, and so lets the index skip it. */
    Criterion contenders() {
        return bySize ? Criterion.sizeAtLeast(() -> floor) : Criterion.secondsAtLeast(() -> floor);
    }

    void add(Search.Match match) throws SnapshotFormatException {
        EntryCursor entry = match.entry();
        ranked.add(descending(rankOf(entry)), (long) match.position() << Integer.SIZE | entry.index());
        if (ranked.size() - limit >= Math.max(limit, MIN_SURPLUS)) {
            cull();
        }
    }

    private void cull() throws SnapshotFormatException {
        GroupSort.sort(ranked, keys);
        ranked.truncate(limit);
        for (long at = 0; at < limit; at++) {
            ranked.setKey(at, keys.word(ranked.value(at), 0));
        }
        floor = rankOf(moveTo(ranked.value(limit - 1)).entry());
    }

    /** Visits the ranking from the top, and returns how many were visited. */
    long visit(Visitor<Search.Match> visitor) throws IOException {
        GroupSort.sort(ranked, keys);
        long count = Math.min(limit, ranked.size());
        for (long at = 0; at < count; at++) {
            if (!visitor.visit(moveTo(ranked.value(at)))) {
                return at + 1;
            }
        }
        return count;
    }

    private Search.Match moveTo(long positionAndIndex) throws SnapshotFormatException {
        Search.Match match = cursors.get((int) (positionAndIndex >>> Integer.SIZE));
        match.entry().moveTo(positionAndIndex & 0xFFFF_FFFFL);
        return match;
    }

    private long rankOf(EntryCursor entry) throws SnapshotFormatException {
        return bySize ? entry.sizeBytes() : entry.modifiedSeconds();
    }

    /** Turns a signed number into a key that sorts, unsigned, with the greatest first. */
    private static long descending(long value) {
        return value ^ Long.MAX_VALUE;
    }

    @Override
    public void close() {
        ranked.close();
    }

    private final class DescendingKeys implements GroupSort.Keys {
        @Override
        public long word(long positionAndIndex, int depth) throws SnapshotFormatException {
            EntryCursor entry = moveTo(positionAndIndex).entry();
            return descending(depth == 0 ? rankOf(entry) : entry.modifiedNanos());
        }

        @Override
        public boolean isLast(long word, int depth) {
            return bySize || depth == 1;
        }
    }
}
