package dev.cairn.index.objects;

import dev.cairn.core.internal.function.ThrowingSupplier;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Keeps changes to one key in order. A commit holds its key's lock until it is durable, so there are enough locks for
 * thousands of commits to share a sync.
 */
final class KeyLocks {
    private static final int STRIPES = 4096;

    private final ReentrantLock[] stripes = new ReentrantLock[STRIPES];
    private final Catalog catalog;

    KeyLocks(Catalog catalog) {
        this.catalog = catalog;
        Arrays.setAll(stripes, _ -> new ReentrantLock());
    }

    <R extends @Nullable Object> R holding(ObjectKey key, ThrowingSupplier<R, IOException> action) throws IOException {
        ReentrantLock lock = stripes[stripeOf(key)];
        lock.lock();
        try {
            return action.get();
        } finally {
            lock.unlock();
        }
    }

    /** Takes the locks in one order, so that two such calls cannot wait for each other. */
    <R> R holdingAll(List<ObjectKey> keys, ThrowingSupplier<R, IOException> action) throws IOException {
        int[] held = new int[keys.size()];
        Arrays.setAll(held, i -> stripeOf(keys.get(i)));
        Arrays.sort(held);
        for (int stripe : held) {
            stripes[stripe].lock();
        }
        try {
            return action.get();
        } finally {
            for (int stripe : held) {
                stripes[stripe].unlock();
            }
        }
    }

    private int stripeOf(ObjectKey key) {
        return (int) (catalog.hash(key) >>> 20) & (STRIPES - 1);
    }
}
