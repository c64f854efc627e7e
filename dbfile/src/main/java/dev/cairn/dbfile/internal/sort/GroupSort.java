package dev.cairn.dbfile.internal.sort;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Sorts values by keys of any length, such as digests or paths, that lie elsewhere. A pair holds only eight bytes of
 * its key; the next eight are fetched where those tie. Values with equal keys form a group, and ascend within it.
 */
public final class GroupSort {
    private static final long FIRST = 0;
    private static final long FOLLOWER = 1;

    /** The word count for keys of text. Such a key ends with the first word whose last byte is 0. */
    public static final int TEXT = -1;

    /** Reads the keys, as words that compare unsigned. */
    public interface Keys<E extends Exception> {
        long word(long value, int depth) throws E;

        /** A shortcut past comparing each word. It may be false for equal keys, but never true for others. */
        default boolean areKnownEqual(long value, long other) {
            return false;
        }
    }

    /** A range that is sorted by one word, and not yet searched for ties from {@code next} on. */
    private static final class Range {
        long next;
        final long end;

        Range(long next, long end) {
            this.next = next;
            this.end = end;
        }
    }

    private GroupSort() {}

    /** Sorts pairs by their keys alone, and keeps the keys. */
    public static void sortByKey(PairList pairs) {
        new RadixSort(pairs).sort(0, pairs.size());
    }

    /** Where a key first stands in a list that is sorted by key, or where it would. */
    public static long firstWithKey(PairList sorted, long key) {
        long low = 0;
        for (long high = sorted.size(); low < high; ) {
            long middle = (low + high) >>> 1;
            if (Long.compareUnsigned(sorted.key(middle), key) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Sorts pairs of a key's first word and a value, and overwrites the keys with marks for {@link #groupEnd}. */
    public static <E extends Exception> void sort(PairList pairs, int wordCount, Keys<E> keys) throws E {
        RadixSort radix = new RadixSort(pairs);
        radix.sort(0, pairs.size());
        // An explicit stack, because two paths can agree for a megabyte, and recursing for each word would overflow.
        Deque<Range> ranges = new ArrayDeque<>();
        ranges.push(new Range(0, pairs.size()));
        while (!ranges.isEmpty()) {
            Range range = ranges.getFirst();
            long from = range.next;
            if (from == range.end) {
                ranges.pop();
                continue;
            }
            long to = endOfTie(pairs, from, range.end);
            range.next = to;
            int depth = ranges.size() - 1;
            if (to - from == 1) {
                pairs.setKey(from, FIRST);
            } else if (isLast(pairs.key(from), depth, wordCount) || areKnownEqual(pairs, keys, from, to)) {
                finishGroup(pairs, radix, from, to);
            } else {
                for (long at = from; at < to; at++) {
                    pairs.setKey(at, keys.word(pairs.value(at), depth + 1));
                }
                radix.sort(from, to);
                ranges.push(new Range(from, to));
            }
        }
    }

    /** Whether a key ends with this word. */
    public static boolean isLast(long word, int depth, int wordCount) {
        return wordCount == TEXT ? (word & 0xFF) == 0 : depth == wordCount - 1;
    }

    private static long endOfTie(PairList pairs, long from, long limit) {
        long key = pairs.key(from);
        long to = from + 1;
        while (to < limit && pairs.key(to) == key) {
            to++;
        }
        return to;
    }

    private static boolean areKnownEqual(PairList pairs, Keys<?> keys, long from, long to) {
        long first = pairs.value(from);
        for (long at = from + 1; at < to; at++) {
            if (!keys.areKnownEqual(first, pairs.value(at))) {
                return false;
            }
        }
        return true;
    }

    private static void finishGroup(PairList pairs, RadixSort radix, long from, long to) {
        for (long at = from; at < to; at++) {
            pairs.setKey(at, pairs.value(at));
        }
        radix.sort(from, to);
        for (long at = from; at < to; at++) {
            pairs.setKey(at, at == from ? FIRST : FOLLOWER);
        }
    }

    /** Where the group that begins at {@code from} ends, in a sorted list. */
    public static long groupEnd(PairList sorted, long from) {
        long to = from + 1;
        while (to < sorted.size() && sorted.key(to) == FOLLOWER) {
            to++;
        }
        return to;
    }
}
