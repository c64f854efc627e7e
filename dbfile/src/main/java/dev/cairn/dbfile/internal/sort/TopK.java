package dev.cairn.dbfile.internal.sort;

/**
 * Keeps the values with the greatest scores, off the heap. Values with equal scores ascend. It gathers about twice as
 * many as it must keep, sorts them and drops the rest, so its memory is bounded by its limit. For one thread, except
 * for {@link #floor}.
 *
 * @param <E> what reading a score may throw
 */
public final class TopK<E extends Exception> implements AutoCloseable {
    /** The fewest values that are gathered between two sorts, so that a small limit does not cause many sorts. */
    private static final long MIN_SURPLUS = 1024;

    /**
     * Reads the score of a value. A score is one or more signed words, and a later word breaks ties in the earlier
     * ones.
     *
     * @param <E> what it may throw
     */
    public interface Scores<E extends Exception> {
        long word(long value, int depth) throws E;
    }

    private final long limit;
    private final DescendingKeys<E> keys;
    private final PairList ranked = new PairList();
    private volatile long floor = Long.MIN_VALUE;

    /** Keeps up to {@code limit} values, which must be at least 1, whose scores have {@code scoreWords} words each. */
    public TopK(long limit, int scoreWords, Scores<E> scores) {
        this.limit = limit;
        this.keys = new DescendingKeys<>(scores, scoreWords);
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
        GroupSort.sort(ranked, keys);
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

    private record DescendingKeys<E extends Exception>(Scores<E> scores, int wordCount) implements GroupSort.Keys<E> {
        @Override
        public long word(long value, int depth) throws E {
            return descending(scores.word(value, depth));
        }

        @Override
        public boolean isLast(long word, int depth) {
            return depth == wordCount - 1;
        }
    }
}
