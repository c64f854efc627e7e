package dev.cairn.dbfile.internal.search;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Notes which blocks of a segment belong in which lists, off the heap, until the lists can be laid out. It gathers 64
 * blocks at a time as a bit each, which drops repeats, and lets a list be visited once for the whole group.
 */
final class PostingLog {
    static final int GROUP_BLOCKS = Long.SIZE;

    /** The low bits of a note, below its slot, hold its first block in the group and {@link #SEVERAL}. */
    private static final int MEMBER_BITS = 7;

    /** Marks a note of several blocks. The next two numbers are then the halves of the group's bits. */
    private static final int SEVERAL = GROUP_BLOCKS;

    private static final int MAX_NOTE_INTS = 3;

    interface Visitor {
        /** Takes one note, where {@code members} has a bit for each block from {@code groupStart} on. */
        void visit(int slot, int groupStart, long members);
    }

    private final int blockCount;
    private final Arena arena;
    private final List<MemorySegment> groups = new ArrayList<>();

    /** For each slot, a bit for each block of the current group. */
    private final long[] members;

    /** A bit for each slot that has any block in the current group. */
    private final long[] touched;

    private int[] notes = new int[1024];
    private int block;

    PostingLog(int slotCount, int blockCount, Arena arena) {
        this.blockCount = blockCount;
        this.arena = arena;
        this.members = new long[slotCount];
        this.touched = new long[Math.ceilDiv(slotCount, Long.SIZE)];
    }

    /** Adds the current block to a list. */
    void add(int slot) {
        members[slot] |= 1L << block;
        touched[slot >>> 6] |= 1L << slot;
    }

    void endBlock() {
        block++;
        if (block % GROUP_BLOCKS == 0 || block == blockCount) {
            int used = 0;
            for (int word = 0; word < touched.length; word++) {
                for (long rest = touched[word]; rest != 0; rest &= rest - 1) {
                    used = note(word * Long.SIZE + Long.numberOfTrailingZeros(rest), used);
                }
                touched[word] = 0;
            }
            groups.add(arena.allocateFrom(JAVA_INT, MemorySegment.ofArray(notes), JAVA_INT, 0, used));
        }
    }

    /** Writes a slot's note and returns its end. It does not branch on the members, so their cache misses overlap. */
    private int note(int slot, int at) {
        if (at + MAX_NOTE_INTS > notes.length) {
            notes = Arrays.copyOf(notes, 2 * notes.length);
        }
        long group = members[slot];
        members[slot] = 0;
        int several = (1 - Long.bitCount(group)) >>> 31;
        notes[at] = slot << MEMBER_BITS | several * SEVERAL | Long.numberOfTrailingZeros(group);
        notes[at + 1] = (int) group;
        notes[at + 2] = (int) (group >>> Integer.SIZE);
        return at + 1 + 2 * several;
    }

    /** Visits the notes by group, and within a group by slot. */
    void replay(Visitor visitor) {
        for (int group = 0; group < groups.size(); group++) {
            int used = (int) (groups.get(group).byteSize() / Integer.BYTES);
            MemorySegment.copy(groups.get(group), JAVA_INT, 0, notes, 0, used);
            for (int at = 0; at < used; ) {
                int note = notes[at];
                int several = (note & SEVERAL) / SEVERAL;
                long stored = Integer.toUnsignedLong(notes[at + 1]) | (long) notes[at + 2] << Integer.SIZE;
                visitor.visit(note >>> MEMBER_BITS, group * GROUP_BLOCKS, 1L << note | (stored & -several));
                at += 1 + 2 * several;
            }
        }
    }
}
