package dev.cairn.dbfile.internal.usage;

import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.PairList;

/** Keeps the tallies of the greatest magnitude, off the heap. Equal ones stay in the order in which they came. */
public final class Leaders implements AutoCloseable {
    /** With a limit, at least so many are gathered between one cull and the next. */
    private static final long MIN_SURPLUS = 256;

    private final long limit;
    private final TallyList tallies = new TallyList();
    private final PairList ranked = new PairList();
    private final Tally scratch = new Tally();

    /** A tally must exceed this to have a chance. */
    private long floor = -1;

    /** The limit is at least 1. */
    public Leaders(long limit) {
        this.limit = limit;
    }

    boolean admits(long magnitude) {
        return magnitude > floor;
    }

    void offer(Tally tally) throws SnapshotFormatException {
        if (!admits(tally.magnitude())) {
            return;
        }
        ranked.add(Long.MAX_VALUE - tally.magnitude(), tallies.add(tally));
        if (ranked.size() - limit >= Math.max(limit, MIN_SURPLUS)) {
            // Sorting uses the keys up.
            for (long rank = 0, count = sort(); rank < count; rank++) {
                floor = get(rank).magnitude();
                ranked.setKey(rank, Long.MAX_VALUE - floor);
            }
        }
    }

    /** Puts the greatest first, and returns how many there are. */
    public long sort() throws SnapshotFormatException {
        GroupSort.sort(ranked, GroupSort.ONE_WORD);
        ranked.truncate(Math.min(limit, ranked.size()));
        return ranked.size();
    }

    /** Valid until the next call. */
    public Tally get(long rank) {
        return tallies.get(ranked.value(rank), scratch);
    }

    @Override
    public void close() {
        tallies.close();
        ranked.close();
    }
}
