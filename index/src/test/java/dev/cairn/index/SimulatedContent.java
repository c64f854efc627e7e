package dev.cairn.index;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** What a {@link SimulatedDisk} knows of one file: its durable bytes, the changes since, and the blocks that it takes. */
final class SimulatedContent {
    static final int BLOCK_BYTES = 64;

    private final List<UnaryOperator<byte[]>> unsynced = new ArrayList<>();
    private final BitSet blocks = new BitSet();
    private byte[] durable;

    SimulatedContent(byte[] durable) {
        this.durable = durable;
        blocks.set(0, Math.ceilDiv(durable.length, BLOCK_BYTES));
    }

    long usedBytes() {
        return (long) blocks.cardinality() * BLOCK_BYTES;
    }

    /** How much of a write fits if the file may grow by so many bytes. */
    int fitting(long position, int count, long freeBytes) {
        long left = freeBytes;
        for (long at = position; at < position + count; at += BLOCK_BYTES - at % BLOCK_BYTES) {
            left -= blocks.get((int) (at / BLOCK_BYTES)) ? 0 : BLOCK_BYTES;
            if (left < 0) {
                return (int) (at - position);
            }
        }
        return count;
    }

    /** Each few bytes of a write meet their own fate. */
    void write(byte[] bytes, int position) {
        for (int at = 0; at < bytes.length; at += BLOCK_BYTES) {
            byte[] piece = Arrays.copyOfRange(bytes, at, Math.min(bytes.length, at + BLOCK_BYTES));
            int start = position + at;
            blocks.set(start / BLOCK_BYTES, Math.ceilDiv(start + piece.length, BLOCK_BYTES));
            unsynced.add(old -> {
                byte[] changed = start + piece.length > old.length ? Arrays.copyOf(old, start + piece.length) : old;
                System.arraycopy(piece, 0, changed, start, piece.length);
                return changed;
            });
        }
    }

    void truncate(int length) {
        blocks.clear(Math.ceilDiv(length, BLOCK_BYTES), Integer.MAX_VALUE);
        unsynced.add(old -> Arrays.copyOf(old, Math.min(old.length, length)));
    }

    void sync() {
        unsynced.forEach(change -> durable = change.apply(durable));
        unsynced.clear();
    }

    void forgetUnsynced() {
        unsynced.clear();
    }

    /** The bytes after a power cut. The test is given how far each change is through the list, from 0 to 1. */
    byte[] afterCut(Predicate<Double> survives) {
        byte[] bytes = durable.clone();
        for (int i = 0; i < unsynced.size(); i++) {
            bytes = survives.test((i + 0.5) / unsynced.size()) ? unsynced.get(i).apply(bytes) : bytes;
        }
        return bytes;
    }
}
