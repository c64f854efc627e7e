package dev.cairn.dbfile.query;

import dev.cairn.dbfile.internal.sort.PairList;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** What is known of each directory, off the heap. Directories are numbered as they are entered. */
final class DirectoryTable implements AutoCloseable {
    static final long NO_PARENT = -1;
    static final int SIGNATURE_WORDS = 4;

    // Four pairs a directory: two of signature; its parent and size; its position, and its source over its path's
    // length.
    private static final int PAIRS = 4;
    private static final int LINEAGE = 2;
    private static final int PLACE = 3;

    private final PairList pairs = new PairList();

    long size() {
        return pairs.size() / PAIRS;
    }

    /** A path length of 0 stands for the root. */
    long add(long parent, int source, long position, int pathLength) {
        pairs.add(0, 0);
        pairs.add(0, 0);
        pairs.add(parent, 0);
        pairs.add(position, (long) source << 32 | pathLength);
        return size() - 1;
    }

    void complete(long directory, byte[] signature, long sizeBytes) {
        ByteBuffer words = ByteBuffer.wrap(Arrays.copyOf(signature, SIGNATURE_WORDS * Long.BYTES));
        pairs.set(directory * PAIRS, words.getLong(), words.getLong());
        pairs.set(directory * PAIRS + 1, words.getLong(), words.getLong());
        pairs.set(directory * PAIRS + LINEAGE, parent(directory), sizeBytes);
    }

    long signatureWord(long directory, int depth) {
        long at = directory * PAIRS + depth / 2;
        return depth % 2 == 0 ? pairs.key(at) : pairs.value(at);
    }

    byte[] signature(long directory, int length) {
        ByteBuffer words = ByteBuffer.allocate(SIGNATURE_WORDS * Long.BYTES);
        for (int depth = 0; depth < SIGNATURE_WORDS; depth++) {
            words.putLong(signatureWord(directory, depth));
        }
        return Arrays.copyOf(words.array(), length);
    }

    long parent(long directory) {
        return pairs.key(directory * PAIRS + LINEAGE);
    }

    long sizeBytes(long directory) {
        return pairs.value(directory * PAIRS + LINEAGE);
    }

    long position(long directory) {
        return pairs.key(directory * PAIRS + PLACE);
    }

    int source(long directory) {
        return (int) (pairs.value(directory * PAIRS + PLACE) >>> 32);
    }

    int pathLength(long directory) {
        return (int) pairs.value(directory * PAIRS + PLACE);
    }

    @Override
    public void close() {
        pairs.close();
    }
}
