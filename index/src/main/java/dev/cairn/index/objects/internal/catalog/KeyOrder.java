package dev.cairn.index.objects.internal.catalog;

import dev.cairn.index.internal.table.FrozenPage;
import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.internal.table.TablePage;
import dev.cairn.index.objects.internal.record.Key;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A set of keys that can be read in order from any point. Safe for many threads.
 *
 * <p>The keys are divided by range into leaves, and unsorted within each. So adding one costs a single write, and the
 * sorting falls to whoever lists a leaf. That write misses the cache, so keys wait in a small inbox, and are then
 * placed together.
 */
public final class KeyOrder {
    private static final int LEAF_KEYS = 1024;
    private static final int INBOX_KEYS = 256;
    private static final int KEY_BYTES = 17;
    private static final int PIVOT_SAMPLES = 31;

    private final PagePool pool;
    private final List<Leaf> leaves = new ArrayList<>();
    private final Leaf inbox;

    /** The high half of each leaf's lower bound. They are in one array, so that most searches touch no leaf. */
    private long[] bounds = new long[4];

    public record FrozenLeaf(Key lowerBound, FrozenPage keys) {}

    /**
     * Holds the keys from its lower bound up to the next leaf's, each as its hash and its shard. Adding a key at the
     * end changes no frozen byte, and so needs no copy of the page.
     */
    private static final class Leaf extends TablePage {
        final Key lowerBound;
        int size;

        Leaf(Key lowerBound, UnsafeBuffer keys) {
            super(keys);
            this.lowerBound = lowerBound;
        }

        Key get(int at) {
            int offset = at * KEY_BYTES;
            return new Key(bytes.getLong(offset), bytes.getLong(offset + 8), bytes.getByte(offset + 16) & 0xFF);
        }

        /** The first half of the hash nearly always decides, and then no key need be made. */
        boolean isBefore(int at, Key other) {
            int order = Long.compareUnsigned(bytes.getLong(at * KEY_BYTES), other.high());
            return (order != 0 ? order : get(at).compareTo(other)) < 0;
        }

        void append(Leaf from, int at) {
            int source = at * KEY_BYTES;
            int target = size++ * KEY_BYTES;
            bytes.putLong(target, from.bytes.getLong(source));
            bytes.putLong(target + 8, from.bytes.getLong(source + 8));
            bytes.putByte(target + 16, from.bytes.getByte(source + 16));
        }

        void set(int at, Key key) {
            set(at, key.high(), key.low(), key.shard());
        }

        void set(int at, long high, long low, int shard) {
            int offset = at * KEY_BYTES;
            bytes.putLong(offset, high);
            bytes.putLong(offset + 8, low);
            bytes.putByte(offset + 16, (byte) shard);
        }
    }

    public KeyOrder(PagePool pool) {
        this.pool = pool;
        this.inbox = new Leaf(Key.FIRST, pool.allocate(INBOX_KEYS * KEY_BYTES));
    }

    /** The leaves as they are now, in order. The caller releases each. */
    synchronized List<FrozenLeaf> freeze() {
        emptyInbox();
        List<FrozenLeaf> frozen = new ArrayList<>(leaves.size());
        for (Leaf leaf : leaves) {
            frozen.add(new FrozenLeaf(leaf.lowerBound, leaf.freeze(pool, leaf.size * KEY_BYTES)));
        }
        return frozen;
    }

    /** Adds a saved leaf after those that were restored before it. Returns false if it is malformed or out of order. */
    public synchronized boolean restoreLeaf(Key lowerBound, ByteBuffer keys) {
        boolean follows =
                leaves.isEmpty() ? lowerBound.equals(Key.FIRST) : lowerBound.compareTo(leaves.getLast().lowerBound) > 0;
        if (!follows || keys.remaining() % KEY_BYTES != 0 || keys.remaining() > LEAF_KEYS * KEY_BYTES) {
            return false;
        }
        Leaf leaf = newLeaf(lowerBound);
        leaf.size = keys.remaining() / KEY_BYTES;
        leaf.bytes.putBytes(0, keys, keys.remaining());
        insertLeaf(leaves.size(), leaf);
        return true;
    }

    /** Adds a key, which must not be in the set. */
    synchronized void add(long high, long low, int shard) {
        if (inbox.size == INBOX_KEYS) {
            emptyInbox();
        }
        inbox.set(inbox.size++, high, low, shard);
    }

    /** If memory runs out on the way, the inbox keeps just the keys that have not reached their leaves. */
    private void emptyInbox() {
        int placed = 0;
        try {
            for (; placed < inbox.size; placed++) {
                place(inbox.get(placed));
            }
        } finally {
            inbox.size -= placed;
            for (int at = 0; at < inbox.size; at++) {
                inbox.set(at, inbox.get(placed + at));
            }
        }
    }

    private void place(Key key) {
        if (leaves.isEmpty()) {
            insertLeaf(0, newLeaf(Key.FIRST));
        }
        int number = leafNumber(key);
        Leaf leaf = leaves.get(number);
        if (leaf.size == LEAF_KEYS) {
            Leaf upper = split(leaf, key);
            insertLeaf(number + 1, upper);
            leaf = key.compareTo(upper.lowerBound) < 0 ? leaf : upper;
        }
        assert leaf.size < LEAF_KEYS && leaf.lowerBound.compareTo(key) <= 0 : key + " does not fit its leaf";
        leaf.set(leaf.size++, key);
    }

    private Leaf split(Leaf full, Key incoming) {
        Key[] samples = new Key[PIVOT_SAMPLES];
        Arrays.setAll(samples, i -> full.get(i * (LEAF_KEYS - 1) / (PIVOT_SAMPLES - 1)));
        // Keys that arrive in order will never come back to the lower leaf, so that is left nearly full.
        boolean ascending = incoming.compareTo(samples[PIVOT_SAMPLES - 1]) > 0;
        for (int i = 1; ascending && i < PIVOT_SAMPLES; i++) {
            ascending = samples[i - 1].compareTo(samples[i]) < 0;
        }
        Arrays.sort(samples);
        Leaf upper = newLeaf(samples[ascending ? PIVOT_SAMPLES - 2 : PIVOT_SAMPLES / 2]);
        full.beforeChange();
        full.size = 0;
        for (int at = 0; at < LEAF_KEYS; at++) {
            (full.isBefore(at, upper.lowerBound) ? full : upper).append(full, at);
        }
        return upper;
    }

    /** Removes a key, which must be in the set. */
    synchronized void remove(Key key) {
        emptyInbox();
        int number = leafNumber(key);
        Leaf leaf = leaves.get(number);
        int at = leaf.size - 1;
        while (!leaf.get(at).equals(key)) {
            at--;
        }
        leaf.beforeChange();
        leaf.set(at, leaf.get(--leaf.size));
        mergeIfSparse(number);
        mergeIfSparse(number - 1);
    }

    private void mergeIfSparse(int lowerNumber) {
        if (lowerNumber < 0 || lowerNumber + 1 >= leaves.size()) {
            return;
        }
        Leaf lower = leaves.get(lowerNumber);
        Leaf upper = leaves.get(lowerNumber + 1);
        if (lower.size + upper.size <= LEAF_KEYS * 3 / 4) {
            upper.beforeChange();
            for (int at = 0; at < upper.size; at++) {
                lower.set(lower.size++, upper.get(at));
            }
            pool.recycle(leaves.remove(lowerNumber + 1).bytes);
            System.arraycopy(bounds, lowerNumber + 2, bounds, lowerNumber + 1, leaves.size() - lowerNumber - 1);
        }
    }

    /** Adds in order those keys of a range that are in its first leaf. Returns where the range goes on, or null. */
    @Nullable
    Key collect(Key first, Key last, List<Key> into) {
        int start = into.size();
        Key next = copyLeaf(first, last, into);
        into.subList(start, into.size()).sort(null);
        return next != null && next.compareTo(last) <= 0 ? next : null;
    }

    private synchronized @Nullable Key copyLeaf(Key first, Key last, List<Key> into) {
        emptyInbox();
        if (leaves.isEmpty()) {
            return null;
        }
        int number = leafNumber(first);
        Leaf leaf = leaves.get(number);
        for (int at = 0; at < leaf.size; at++) {
            Key key = leaf.get(at);
            if (key.compareTo(first) >= 0 && key.compareTo(last) <= 0) {
                into.add(key);
            }
        }
        return number + 1 < leaves.size() ? leaves.get(number + 1).lowerBound : null;
    }

    private int leafNumber(Key key) {
        int low = 0;
        for (int count = leaves.size(); count > 1; count -= count / 2) {
            int middle = low + count / 2;
            int order = Long.compareUnsigned(bounds[middle], key.high());
            low = (order != 0 ? order : leaves.get(middle).lowerBound.compareTo(key)) <= 0 ? middle : low;
        }
        return low;
    }

    private Leaf newLeaf(Key lowerBound) {
        return new Leaf(lowerBound, pool.allocateUncleared(LEAF_KEYS * KEY_BYTES));
    }

    private void insertLeaf(int number, Leaf leaf) {
        bounds = leaves.size() < bounds.length ? bounds : Arrays.copyOf(bounds, 2 * bounds.length);
        System.arraycopy(bounds, number, bounds, number + 1, leaves.size() - number);
        bounds[number] = leaf.lowerBound.high();
        leaves.add(number, leaf);
    }
}
