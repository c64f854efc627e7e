package dev.cairn.dbfile.internal.sort;

/**
 * Keeps the values with the greatest scores, off the heap; those with equal scores ascend. It gathers about twice its
 * limit, sorts them and drops the rest. For one thread, except for {@link #floor}.
 */
public final class TopK<E extends Exception> implements AutoCloseable {
    /** The fewest values that are gathered between two sorts, so that a small limit does not cause many sorts. */
    private static final long MIN_SURPLUS = 1024;

    private final long limit;
    private final int scoreWords;
    private final GroupSort.Keys<E> keys;
    private final PairList ranked = new PairList();
    private volatile long floor = Long.MIN_VALUE;

    /** Keeps up to {@code limit} values, at least 1. A score's words are signed, and later ones break ties. */
    public TopK(long limit, int scoreWords, GroupSort.Keys<E> scores) {
        this.limit = limit;
        this.scoreWords = scoreWords;
        this.keys = (value, depth) -> descending(scores.word(value, depth));
    }

    /** A value cannot be among the greatest if the first word of its score is below this. The floor only rises. */
    public long floor() {
        return floor;
    }

    /** Adds a value, with the first word of its score. */
    public void add(long score, long value) throws E {
        ranked.add(descending(score), value);
        if (ranked.size() - limit >= Math.max(limit, MIN_SURPLUS)) {
            sort();
            // The sort has overwritten the keys, and the next one needs them again.
            for (long rank = 0; rank < limit; rank++) {
                ranked.setKey(rank, keys.word(ranked.value(rank), 0));
            }
            floor = descending(ranked.key(limit - 1));
        }
    }

    /** Puts the greatest first, and returns how many values are kept. Call it once, after the last {@link #add}. */
    public long sort() throws E {
        GroupSort.sort(ranked, scoreWords, keys);
        ranked.truncate(Math.min(limit, ranked.size()));
        return ranked.size();
    }

    /** The value at a rank, from 0, after the {@link #sort}. */
    public long value(long rank) {
        return ranked.value(rank);
    }

    /** Turns a signed score into a key that sorts, unsigned, with the greatest first, and such a key back again. */
    private static long descending(long score) {
        return score ^ Long.MAX_VALUE;
    }

    @Override
    public void close() {
        ranked.close();
    }
}
