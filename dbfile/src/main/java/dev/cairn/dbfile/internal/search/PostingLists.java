package dev.cairn.dbfile.internal.search;

import static java.lang.foreign.ValueLayout.JAVA_SHORT_UNALIGNED;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import dev.cairn.core.internal.memory.TableMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The lists of blocks of one segment, one for each slot. A list is a bitmap if that is no longer, and otherwise the number
 * of blocks skipped before each member: one byte below 128, or else two, high byte first with its top bit set.
 *
 * <p>Everything is added twice, block by block. The first round measures the lists and the second writes them,
 * so they need no memory beyond their final size.
 */
final class PostingLists {
    private static final int LONG_GAP = 0x80;
    private static final int BATCH_SLOTS = 4096;
    private static final ValueLayout.OfShort TWO_BYTES = JAVA_SHORT_UNALIGNED.withOrder(LITTLE_ENDIAN);

    private final int bitmapBytes;

    /** For each slot, one more than the last block that was added to it, which is how repeats are dropped. */
    private final char[] nextBlock;

    /** Where each list begins, and at last where they all end. */
    private final int[] starts;

    /** The bytes of each list so far. */
    private final char[] lengths;

    // What is yet to be put into the lists. It is put there in batches, so that the misses of the cache overlap.
    private final int[] batchSlots = new int[BATCH_SLOTS];
    private final int[] batchGaps = new int[BATCH_SLOTS];
    private int batchSize;

    private int block;
    private @Nullable MemorySegment bytes;

    PostingLists(int slotCount, int blockCount) {
        this.bitmapBytes = bitmapBytes(blockCount);
        this.nextBlock = new char[slotCount];
        this.starts = new int[slotCount + 1];
        this.lengths = new char[slotCount];
    }

    static int bitmapBytes(int blockCount) {
        return Math.ceilDiv(blockCount, Byte.SIZE);
    }

    /** Adds the current block to a list. Whether it is there already is a toss-up, so that is not a branch. */
    void add(int slot) {
        int gap = block - nextBlock[slot];
        nextBlock[slot] = (char) (block + 1);
        batchSlots[batchSize] = slot;
        batchGaps[batchSize] = gap;
        batchSize += ~gap >>> 31;
        if (batchSize == BATCH_SLOTS) {
            flush();
        }
    }

    void endBlock() {
        flush();
        block++;
    }

    private void flush() {
        if (bytes == null) {
            for (int i = 0; i < batchSize; i++) {
                lengths[batchSlots[i]] += (char) (1 - longMask(batchGaps[i]));
            }
        } else {
            for (int i = 0; i < batchSize; i++) {
                write(bytes, batchSlots[i], batchGaps[i]);
            }
        }
        batchSize = 0;
    }

    /** All ones for a gap that takes two bytes, else zero. */
    private static int longMask(int gap) {
        return (LONG_GAP - 1 - gap) >> 31;
    }

    /** The memory starts as zeros, so each form is a matter of setting bits in two bytes. Masks choose among them. */
    private void write(MemorySegment out, int slot, int gap) {
        int start = starts[slot];
        int room = starts[slot + 1] - start;
        int used = lengths[slot];
        int isLong = longMask(gap);
        int isGaps = (room - bitmapBytes) >> 31;
        int gapBits = (isLong & (LONG_GAP | gap >>> 8 | gap << 8)) | (~isLong & gap);
        int bits = (isGaps & gapBits) | (~isGaps & 1 << (block & 7));
        int usedAfter = isGaps & (used + 1 - isLong);
        // Room runs out only if a digest was written between the rounds, and then no search uses the lists of digests.
        if (usedAfter <= room) {
            long at = start + (long) (used | (~isGaps & block >>> 3));
            out.set(TWO_BYTES, at, (short) (out.get(TWO_BYTES, at) | bits));
            lengths[slot] = (char) usedAfter;
        }
    }

    /** Ends the first round, and returns the memory that the second fills. */
    MemorySegment allocate(Arena arena) {
        for (int slot = 0; slot < lengths.length; slot++) {
            starts[slot + 1] = starts[slot] + Math.min(lengths[slot], bitmapBytes);
        }
        Arrays.fill(nextBlock, (char) 0);
        Arrays.fill(lengths, (char) 0);
        block = 0;
        int total = starts[lengths.length];
        bytes = TableMemory.allocate(arena, total + 1L);
        return bytes.asSlice(0, total);
    }

    int[] starts() {
        return starts;
    }

    /** Whatever the bytes are, the result has no block past the segment's end. */
    static BitSet decode(byte[] list, int blockCount) {
        if (list.length == bitmapBytes(blockCount)) {
            return BitSet.valueOf(list).get(0, blockCount);
        }
        long[] words = new long[Math.ceilDiv(blockCount, Long.SIZE)];
        int block = -1;
        for (int at = 0; at < list.length; at++) {
            int gap = list[at];
            if (gap < 0 && at + 1 < list.length) {
                gap = (gap & (LONG_GAP - 1)) << 8 | (list[++at] & 0xFF);
            }
            block += gap + 1;
            if (gap < 0 || block >= blockCount) {
                break;
            }
            words[block >>> 6] |= 1L << block;
        }
        return BitSet.valueOf(words);
    }
}
