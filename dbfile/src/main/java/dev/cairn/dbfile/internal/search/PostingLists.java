package dev.cairn.dbfile.internal.search;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.cairn.core.internal.memory.TableMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The lists of blocks of one segment, one for each slot. A list is a bitmap if that is no longer, and otherwise the number
 * of blocks skipped before each member: one byte below 128, or else two, high byte first with its top bit set.
 *
 * <p>Everything is added twice, in rising order of blocks. The first round measures the lists and the second writes them,
 * so they need no memory beyond their final size.
 */
final class PostingLists {
    private static final int LONG_GAP = 0x80;

    private final int bitmapBytes;

    /** For each slot, one more than the last block added. */
    private final char[] nextBlock;

    /** Where each list begins, and at last where they all end. */
    private final int[] starts;

    /** The bytes of each list so far. */
    private final char[] lengths;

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

    void add(int slot, int block) {
        int gap = block - nextBlock[slot];
        if (gap >= 0) {
            nextBlock[slot] = (char) (block + 1);
            if (bytes != null) {
                write(bytes, slot, block, gap);
            }
            lengths[slot] = (char) (lengths[slot] + (gap < LONG_GAP ? 1 : 2));
        }
    }

    private void write(MemorySegment out, int slot, int block, int gap) {
        int start = starts[slot];
        int room = starts[slot + 1] - start;
        int used = lengths[slot];
        if (room == bitmapBytes) {
            long at = start + (long) (block >>> 3);
            out.set(JAVA_BYTE, at, (byte) (out.get(JAVA_BYTE, at) | 1 << (block & 7)));
        } else if (gap < LONG_GAP && used < room) {
            out.set(JAVA_BYTE, start + (long) used, (byte) gap);
        } else if (gap >= LONG_GAP && used + 1 < room) {
            out.set(JAVA_BYTE, start + (long) used, (byte) (LONG_GAP | gap >>> 8));
            out.set(JAVA_BYTE, start + used + 1L, (byte) gap);
        }
        // Room runs out only if a digest was written between the rounds, and then no search uses the lists of digests.
    }

    /** Ends the first round, and returns the memory that the second fills. */
    MemorySegment allocate(Arena arena) {
        for (int slot = 0; slot < lengths.length; slot++) {
            starts[slot + 1] = starts[slot] + Math.min(lengths[slot], bitmapBytes);
        }
        Arrays.fill(nextBlock, (char) 0);
        Arrays.fill(lengths, (char) 0);
        bytes = TableMemory.allocate(arena, starts[lengths.length]);
        return bytes;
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
