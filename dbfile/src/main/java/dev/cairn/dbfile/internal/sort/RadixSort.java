package dev.cairn.dbfile.internal.sort;

import java.util.Arrays;

/** Sorts pairs in place by their unsigned keys, a byte at a time from the top. No input makes it slow. */
final class RadixSort {
    private static final int BUCKETS = 256;
    private static final int INSERTION_LIMIT = 48;

    private final PairList pairs;
    private final long[][] endsByLevel = new long[Long.BYTES][BUCKETS];
    private final long[] next = new long[BUCKETS];
    private final long[] few = new long[2 * INSERTION_LIMIT];

    RadixSort(PairList pairs) {
        this.pairs = pairs;
    }

    void sort(long from, long to) {
        sort(from, to, 0);
    }

    private void sort(long from, long to, int level) {
        if (to - from <= INSERTION_LIMIT) {
            insertionSort(from, to);
            return;
        }
        long[] ends = endsByLevel[level];
        int shift = Long.SIZE - Byte.SIZE * (level + 1);
        measureBuckets(from, to, shift, ends);
        for (int bucket = 0; bucket < BUCKETS; bucket++) {
            fill(bucket, ends[bucket], shift);
        }
        if (shift > 0) {
            long start = from;
            for (long end : ends) {
                sort(start, end, level + 1);
                start = end;
            }
        }
    }

    private void measureBuckets(long from, long to, int shift, long[] ends) {
        Arrays.fill(ends, 0);
        for (long at = from; at < to; at++) {
            ends[bucketOf(pairs.key(at), shift)]++;
        }
        long end = from;
        for (int bucket = 0; bucket < BUCKETS; bucket++) {
            next[bucket] = end;
            end += ends[bucket];
            ends[bucket] = end;
        }
    }

    /** Sweeps a bucket until it is complete. Chasing each displaced pair would make every read wait for the last. */
    private void fill(int bucket, long end, int shift) {
        while (next[bucket] < end) {
            for (long at = next[bucket]; at < end; at++) {
                long key = pairs.key(at);
                long value = pairs.value(at);
                long home = next[bucketOf(key, shift)]++;
                pairs.set(at, pairs.key(home), pairs.value(home));
                pairs.set(home, key, value);
            }
        }
    }

    private static int bucketOf(long key, int shift) {
        return (int) (key >>> shift) & (BUCKETS - 1);
    }

    /** Sorts a copy on the heap, where moving a pair takes far fewer checks. */
    private void insertionSort(long from, long to) {
        int count = (int) (to - from);
        if (count < 2) {
            return;
        }
        pairs.copyTo(from, few, count);
        for (int i = 2; i < 2 * count; i += 2) {
            long key = few[i];
            long value = few[i + 1];
            int at = i;
            for (; at > 0 && Long.compareUnsigned(few[at - 2], key) > 0; at -= 2) {
                few[at] = few[at - 2];
                few[at + 1] = few[at - 1];
            }
            few[at] = key;
            few[at + 1] = value;
        }
        pairs.setAll(from, few, count);
    }
}
