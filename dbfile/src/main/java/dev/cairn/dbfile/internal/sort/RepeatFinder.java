package dev.cairn.dbfile.internal.sort;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.cairn.core.internal.memory.TableMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * Finds which of many evenly spread keys come more than once, off the heap, for one thread. It misses none, but wrongly
 * reports about one in thirty of the others too.
 *
 * <p>One filter for all keys would miss the processor's cache for each key. So the keys are first dealt into partitions
 * by their top bits, and each partition then gets a filter that fits.
 */
@SuppressWarnings("MustBeClosedChecker") // The finder owns its arena.
public final class RepeatFinder implements AutoCloseable {
    private static final int KEYS_PER_PARTITION = 32 * 1024;
    private static final int MAX_PARTITION_BITS = 10;
    private static final int FILTER_SLOTS_PER_KEY = 32;

    /** A partition is a chain of blocks. The first word of each holds the position at which the previous block ends. */
    private static final int BLOCK_WORDS = 512;

    private final Arena arena = Arena.ofConfined();
    private final MemorySegment blocks;
    private final long capacity;
    private final int partitionBits;
    private final long numberMask;

    /** By partition, the position after its last word: 0 while it has none. */
    private final long[] ends;

    private long blockCount;

    /** Takes about eight bytes for each key that there may be. */
    public RepeatFinder(long capacity) {
        this.capacity = capacity;
        this.partitionBits = Math.clamp(bitsFor(capacity / KEYS_PER_PARTITION), 1, MAX_PARTITION_BITS);
        this.numberMask = (1L << bitsFor(capacity)) - 1;
        this.ends = new long[1 << partitionBits];
        long blocksNeeded = capacity / (BLOCK_WORDS - 1) + ends.length;
        this.blocks = TableMemory.allocate(arena, blocksNeeded * BLOCK_WORDS * Long.BYTES);
    }

    private static int bitsFor(long value) {
        return Long.SIZE - Long.numberOfLeadingZeros(value);
    }

    /** Adds a key under a number below the capacity. No number may come twice. */
    public void add(long key, long number) {
        int partition = (int) (key >>> -partitionBits);
        long end = ends[partition];
        if (end % BLOCK_WORDS == 0) {
            long start = blockCount++ * BLOCK_WORDS;
            blocks.setAtIndex(JAVA_LONG, start, end);
            end = start + 1;
        }
        blocks.setAtIndex(JAVA_LONG, end, (key << partitionBits & ~numberMask) | number);
        ends[partition] = end + 1;
    }

    /** The numbers of the keys that may repeat. The caller closes the result. */
    public BitArray findRepeats() {
        // Two bits a slot: seen, and seen again.
        long slots = (capacity / ends.length + 1) * FILTER_SLOTS_PER_KEY;
        BitArray repeats = new BitArray(capacity);
        try (BitArray filter = new BitArray(2 * slots)) {
            for (long last : ends) {
                filter.clear();
                for (long end = last; end != 0; end = word(blockStart(end))) {
                    mark(end, filter, slots);
                }
                for (long end = last; end != 0; end = word(blockStart(end))) {
                    collect(end, filter, slots, repeats);
                }
            }
        }
        return repeats;
    }

    private void mark(long end, BitArray filter, long slots) {
        for (long at = blockStart(end) + 1; at < end; at++) {
            long seen = seenBit(word(at), slots);
            filter.set(seen + filter.bit(seen));
        }
    }

    private void collect(long end, BitArray filter, long slots, BitArray repeats) {
        for (long at = blockStart(end) + 1; at < end; at++) {
            if (filter.get(seenBit(word(at), slots) + 1)) {
                repeats.set(word(at) & numberMask);
            }
        }
    }

    private long seenBit(long word, long slots) {
        return 2 * Math.unsignedMultiplyHigh(word & ~numberMask, slots);
    }

    private static long blockStart(long end) {
        return (end - 1) & -BLOCK_WORDS;
    }

    private long word(long at) {
        return blocks.getAtIndex(JAVA_LONG, at);
    }

    @Override
    public void close() {
        arena.close();
    }
}
