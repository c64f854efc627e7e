package dev.cairn.dbfile.internal.search;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.cairn.core.internal.memory.TableMemory;
import dev.cairn.dbfile.internal.format.MappedFile;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The lists of blocks of one segment, one for each slot. A list is stored as its <i>gaps</i>, the numbers of blocks
 * skipped before each member, or as a bitmap if that takes no more room. A gap below 128 takes one byte. A longer one
 * takes two, the high byte first and with its top bit set.
 */
final class PostingLists {
    private static final int LONG_GAP = 0x80;

    private final int blockCount;
    private final int bitmapBytes;

    /** Where each list begins, followed by where the last one ends. */
    private final int[] starts;

    /** For each slot, the bytes of its list so far, and then one more than the last block in it. */
    private final char[] progress;

    private final MemorySegment bytes;

    /** Reads the log twice: to measure the lists, and to write them. */
    PostingLists(PostingLog log, int slotCount, int blockCount, Arena arena) {
        this.blockCount = blockCount;
        this.bitmapBytes = bitmapBytes(blockCount);
        this.starts = new int[slotCount + 1];
        this.progress = new char[2 * slotCount];
        log.replay(this::advance);
        for (int slot = 0; slot < slotCount; slot++) {
            starts[slot + 1] = starts[slot] + Math.min(progress[2 * slot], bitmapBytes);
        }
        Arrays.fill(progress, (char) 0);
        this.bytes = TableMemory.allocate(arena, starts[slotCount]);
        log.replay(this::write);
    }

    static int bitmapBytes(int blockCount) {
        return Math.ceilDiv(blockCount, Byte.SIZE);
    }

    /** The gap before a group's first member. Only this gap can take two bytes, since the rest lie in the group. */
    private int firstGap(int slot, int groupStart, long members) {
        return groupStart + Long.numberOfTrailingZeros(members) - progress[2 * slot + 1];
    }

    private void advance(int slot, int groupStart, long members) {
        int longGaps = (LONG_GAP - 1 - firstGap(slot, groupStart, members)) >>> 31;
        progress[2 * slot] = (char) (progress[2 * slot] + Long.bitCount(members) + longGaps);
        progress[2 * slot + 1] = (char) (groupStart + PostingLog.GROUP_BLOCKS - Long.numberOfLeadingZeros(members));
    }

    private void write(int slot, int groupStart, long members) {
        long start = starts[slot];
        if (starts[slot + 1] - start == bitmapBytes) {
            writeBits(start + groupStart / Byte.SIZE, groupStart, members);
        } else {
            writeGaps(start + progress[2 * slot], firstGap(slot, groupStart, members), members);
            advance(slot, groupStart, members);
        }
    }

    private void writeBits(long start, int groupStart, long members) {
        if (groupStart + PostingLog.GROUP_BLOCKS <= blockCount) {
            bytes.set(MappedFile.U64, start, members);
            return;
        }
        // The last group is short, and the next list begins where its bytes end.
        long at = start;
        for (long rest = members; rest != 0; rest >>>= Byte.SIZE) {
            bytes.set(JAVA_BYTE, at++, (byte) rest);
        }
    }

    private void writeGaps(long start, int firstGap, long members) {
        long at = start;
        if (firstGap >= LONG_GAP) {
            bytes.set(JAVA_BYTE, at++, (byte) (LONG_GAP | firstGap >>> Byte.SIZE));
        }
        bytes.set(JAVA_BYTE, at++, (byte) firstGap);
        int previous = Long.numberOfTrailingZeros(members);
        for (long rest = members & (members - 1); rest != 0; rest &= rest - 1) {
            int member = Long.numberOfTrailingZeros(rest);
            bytes.set(JAVA_BYTE, at++, (byte) (member - previous - 1));
            previous = member;
        }
    }

    MemorySegment bytes() {
        return bytes;
    }

    int[] starts() {
        return starts;
    }

    /** Decodes a list. Even if the bytes are damaged, the result has no block past the segment's end. */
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
