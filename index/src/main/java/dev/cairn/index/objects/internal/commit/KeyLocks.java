package dev.cairn.index.objects.internal.commit;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.record.Key;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Keeps changes to a key in order. A lock is held through a sync, so there are enough for thousands to share one. */
public final class KeyLocks {
    private static final int STRIPES = 4096;

    private final ReentrantLock[] stripes = new ReentrantLock[STRIPES];
    private final Catalog catalog;

    KeyLocks(Catalog catalog) {
        this.catalog = catalog;
        Arrays.setAll(stripes, _ -> new ReentrantLock());
    }

    ReentrantLock of(long high, long low, int shard) {
        return stripes[stripeOf(high, low, shard)];
    }

    public <R extends @Nullable Object> R holding(Key key, ThrowingSupplier<R, IOException> action) throws IOException {
        ReentrantLock lock = of(key.high(), key.low(), key.shard());
        lock.lock();
        try {
            return action.get();
        } finally {
            lock.unlock();
        }
    }

    /** Takes the locks in one order, so that two such calls cannot wait for each other. */
    public <R extends @Nullable Object> R holdingAll(List<Key> keys, ThrowingSupplier<R, IOException> action)
            throws IOException {
        BitSet held = new BitSet();
        keys.forEach(key -> held.set(stripeOf(key.high(), key.low(), key.shard())));
        for (int stripe = held.nextSetBit(0); stripe >= 0; stripe = held.nextSetBit(stripe + 1)) {
            stripes[stripe].lock();
        }
        try {
            return action.get();
        } finally {
            for (int stripe = held.nextSetBit(0); stripe >= 0; stripe = held.nextSetBit(stripe + 1)) {
                stripes[stripe].unlock();
            }
        }
    }

    private int stripeOf(long high, long low, int shard) {
        return (int) (catalog.hash(high, low, shard) >>> 20) & (STRIPES - 1);
    }
}
