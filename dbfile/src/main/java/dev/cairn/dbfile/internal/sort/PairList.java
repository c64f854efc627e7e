package dev.cairn.dbfile.internal.sort;

/** A growing list of pairs of {@code long}, off the heap, for one thread. */
public final class PairList implements AutoCloseable {
    private final LongList longs;

    public PairList() {
        this(256);
    }

    public PairList(long expectedSize) {
        longs = new LongList(2 * expectedSize);
    }

    public long size() {
        return longs.size() >>> 1;
    }

    public void add(long key, long value) {
        longs.add(key);
        longs.add(value);
    }

    public long key(long at) {
        return longs.get(2 * at);
    }

    public long value(long at) {
        return longs.get(2 * at + 1);
    }

    public void setKey(long at, long key) {
        longs.set(2 * at, key);
    }

    public void set(long at, long key, long value) {
        longs.set(2 * at, key);
        longs.set(2 * at + 1, value);
    }

    /** Drops the pairs from {@code newSize} on. */
    public void truncate(long newSize) {
        longs.truncate(2 * newSize);
    }

    @Override
    public void close() {
        longs.close();
    }
}
