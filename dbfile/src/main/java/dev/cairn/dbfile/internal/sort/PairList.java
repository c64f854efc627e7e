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

    public void reserve(long count) {
        longs.reserve(2 * count);
    }

    public long key(long at) {
        return longs.get(2 * at);
    }

    public long value(long at) {
        return longs.get(2 * at + 1);
    }

    void setKey(long at, long key) {
        longs.set(2 * at, key);
    }

    public void set(long at, long key, long value) {
        longs.set(2 * at, key);
        longs.set(2 * at + 1, value);
    }

    /** Copies some pairs to the start of an array, each key followed by its value. */
    void copyTo(long at, long[] into, int count) {
        longs.copyTo(2 * at, into, 0, 2 * count);
    }

    /** Overwrites some pairs with those of an array that is laid out as {@link #copyTo} leaves it. */
    void setAll(long at, long[] replacements, int count) {
        longs.setAll(2 * at, replacements, 2 * count);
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
