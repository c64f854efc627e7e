package dev.cairn.dbfile.internal.usage;

import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.SaturatingMath;
import dev.cairn.dbfile.internal.sort.PairList;

/**
 * Gives the sum of any range of sizes, from the sum so far at every {@link #STRIDE}th. Two sparse files can overflow a
 * {@code long}, which would spoil every sum after them. So the upper and lower halves of the sizes are summed apart.
 */
final class RunningSums implements AutoCloseable {
    private static final int STRIDE = 32;
    private static final long LOWER_HALF = 0xFFFF_FFFFL;

    private final long from;
    private final long to;
    private final Sizes sizes;

    /** Each key is a sum of upper halves, and its value the unsigned sum of lower ones. */
    private final PairList marks;

    private long upperSum;
    private long lowerSum;

    interface Sizes {
        long at(long position) throws FormatException;
    }

    RunningSums(long from, long to, Sizes sizes) {
        this.from = from;
        this.to = to;
        this.sizes = sizes;
        this.marks = new PairList((to - from) / STRIDE + 1);
    }

    void fill() throws FormatException {
        marks.add(0, 0);
        for (long start = from; start + STRIDE <= to; start += STRIDE) {
            addMark(start);
        }
    }

    private void addMark(long start) throws FormatException {
        for (int i = 0; i < STRIDE; i++) {
            long size = sizes.at(start + i);
            upperSum += size >>> Integer.SIZE;
            lowerSum += size & LOWER_HALF;
        }
        marks.add(upperSum, lowerSum);
    }

    /** The sum of a range of sizes, which stops at {@link Long#MAX_VALUE}. */
    long between(long start, long end) throws FormatException {
        if (end - start < STRIDE) {
            return oneByOne(start, end);
        }
        long firstMark = Math.ceilDiv(start - from, STRIDE);
        long lastMark = (end - from) / STRIDE;
        long lower = marks.value(lastMark) - marks.value(firstMark);
        long upper = marks.key(lastMark) - marks.key(firstMark) + (lower >>> Integer.SIZE);
        long inner = SaturatingMath.product(upper, 1L << Integer.SIZE) | (lower & LOWER_HALF);
        long edges =
                SaturatingMath.sum(oneByOne(start, from + firstMark * STRIDE), oneByOne(from + lastMark * STRIDE, end));
        return SaturatingMath.sum(inner, edges);
    }

    private long oneByOne(long start, long end) throws FormatException {
        long sum = 0;
        for (long position = start; position < end; position++) {
            sum = SaturatingMath.sum(sum, sizes.at(position));
        }
        return sum;
    }

    @Override
    public void close() {
        marks.close();
    }
}
