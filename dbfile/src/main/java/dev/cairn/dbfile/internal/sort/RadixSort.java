package dev.cairn.dbfile.internal.sort;

import java.util.Arrays;

/** Sorts pairs in place by their unsigned keys, a byte at a time from the top. No input makes it slow. */
final class RadixSort {
    private static final int BUCKETS = 256;
    private static final int INSERTION_LIMIT = 48;

    private final PairList pairs;
    private final long[][] endsByLevel = new long[Long.BYTES][BUCKETS];
    private final long[] next = new long[BUCKETS];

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

    /**
     * Sweeps over a bucket, swapping each pair into the bucket where it belongs, until this one is complete. Following
     * each displaced pair at once would take fewer reads, but each read would have to wait for the one before.
     */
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

    private void insertionSort(long from, long to) {
        for (long i = from + 1; i < to; i++) {
            long key = pairs.key(i);
            long value = pairs.value(i);
            long at = i;
            for (; at > from && Long.compareUnsigned(pairs.key(at - 1), key) > 0; at--) {
                pairs.set(at, pairs.key(at - 1), pairs.value(at - 1));
            }
            pairs.set(at, key, value);
        }
    }
}
