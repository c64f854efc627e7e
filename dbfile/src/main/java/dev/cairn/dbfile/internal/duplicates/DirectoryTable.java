package dev.cairn.dbfile.internal.duplicates;

import dev.cairn.dbfile.internal.sort.LongList;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** What is known of each directory, off the heap. Directories are numbered as they are entered. */
final class DirectoryTable implements AutoCloseable {
    static final long NO_PARENT = -1;
    static final int SIGNATURE_WORDS = 4;

    // Each row is the signature followed by these fields, given as offsets in 64-bit words.
    private static final int PARENT = 4;
    private static final int SIZE = 5;
    private static final int POSITION = 6;
    private static final int SOURCE_AND_PATH_LENGTH = 7;
    private static final int IDENTITY = 8;
    private static final int ROW_WORDS = 9;

    private final LongList rows = new LongList(1024);

    long size() {
        return rows.size() / ROW_WORDS;
    }

    /** Adds a directory and returns its number. A path length of 0 stands for the root. */
    long add(long parent, int source, long position, int pathLength) {
        for (int word = 0; word < SIGNATURE_WORDS; word++) {
            rows.add(0);
        }
        rows.add(parent);
        rows.add(0);
        rows.add(position);
        rows.add((long) source << 32 | pathLength);
        rows.add(0);
        return size() - 1;
    }

    void complete(long directory, byte[] signature, long sizeBytes, long identity) {
        ByteBuffer words = ByteBuffer.wrap(Arrays.copyOf(signature, SIGNATURE_WORDS * Long.BYTES));
        for (int word = 0; word < SIGNATURE_WORDS; word++) {
            rows.set(directory * ROW_WORDS + word, words.getLong());
        }
        rows.set(directory * ROW_WORDS + SIZE, sizeBytes);
        rows.set(directory * ROW_WORDS + IDENTITY, identity);
    }

    /** One word of a directory's signature, by which directories are sorted. */
    long word(long directory, int depth) {
        return rows.get(directory * ROW_WORDS + depth);
    }

    byte[] signature(long directory, int length) {
        ByteBuffer words = ByteBuffer.allocate(SIGNATURE_WORDS * Long.BYTES);
        for (int depth = 0; depth < SIGNATURE_WORDS; depth++) {
            words.putLong(word(directory, depth));
        }
        return Arrays.copyOf(words.array(), length);
    }

    long parent(long directory) {
        return rows.get(directory * ROW_WORDS + PARENT);
    }

    long sizeBytes(long directory) {
        return rows.get(directory * ROW_WORDS + SIZE);
    }

    long identity(long directory) {
        return rows.get(directory * ROW_WORDS + IDENTITY);
    }

    long position(long directory) {
        return rows.get(directory * ROW_WORDS + POSITION);
    }

    int source(long directory) {
        return (int) (rows.get(directory * ROW_WORDS + SOURCE_AND_PATH_LENGTH) >>> 32);
    }

    int pathLength(long directory) {
        return (int) rows.get(directory * ROW_WORDS + SOURCE_AND_PATH_LENGTH);
    }

    @Override
    public void close() {
        rows.close();
    }
}
