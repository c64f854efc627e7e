package dev.cairn.dbfile.query;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.sort.TopK;
import java.io.IOException;
import java.util.List;

/** Keeps the greatest matches by size or time, off the heap. Equal ones stay in the order in which they were added. */
final class Ranking implements AutoCloseable {
    private final boolean bySize;
    private final List<Search.Match> cursors;
    private final TopK<SnapshotFormatException> greatest;

    Ranking(List<Snapshot> snapshots, boolean bySize, long limit) {
        this.bySize = bySize;
        this.cursors = Search.Match.forEachOf(snapshots);
        this.greatest = new TopK<>(
                limit, bySize ? 1 : 2, (match, depth) -> score(moveTo(match).entry(), depth));
    }

    /** A criterion that fails for entries which already rank too low, so that the index can skip their blocks. */
    Criterion contenders() {
        return bySize ? Criterion.sizeAtLeast(greatest::floor) : Criterion.secondsAtLeast(greatest::floor);
    }

    void add(Search.Match match) throws SnapshotFormatException {
        EntryCursor entry = match.entry();
        greatest.add(score(entry, 0), (long) match.position() << Integer.SIZE | entry.index());
    }

    /** Visits the ranking from the top, and returns how many were visited. */
    long visit(Visitor<Search.Match> visitor) throws IOException {
        long count = greatest.sort();
        for (long at = 0; at < count; at++) {
            if (!visitor.visit(moveTo(greatest.value(at)))) {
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

    /** A size is one word. A time is two: its seconds, and then its nanoseconds. */
    private long score(EntryCursor entry, int depth) throws SnapshotFormatException {
        if (bySize) {
            return entry.sizeBytes();
        }
        return depth == 0 ? entry.modifiedSeconds() : entry.modifiedNanos();
    }

    @Override
    public void close() {
        greatest.close();
    }
}
