package dev.cairn.index.objects;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Spliterators;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The items in a range of keys, in order, fetched as they are asked for. It holds nothing of the store in between. */
final class Listing extends Spliterators.AbstractSpliterator<Item> {
    private static final int PREFETCHED_KEYS = 32;

    private final OpenStore store;
    private final ObjectKey last;
    private final ItemHolder holder = new ItemHolder();
    private final List<ObjectKey> keys = new ArrayList<>();
    private @Nullable ObjectKey unread;
    private int position;

    Listing(OpenStore store, ObjectKey first, ObjectKey last) {
        super(Long.MAX_VALUE, ORDERED | DISTINCT | NONNULL);
        this.store = store;
        this.last = last;
        this.unread = first.compareTo(last) <= 0 ? first : null;
    }

    /** The next item, or null at the end. */
    @Nullable
    Item next() throws IOException {
        return advance() ? store.toItem(holder) : null;
    }

    /** Puts the next item in {@link #holder}, or returns false at the end. */
    boolean advance() throws IOException {
        return store.inside(() -> {
            while (position < keys.size() || unread != null) {
                if (position == keys.size() && unread != null) {
                    keys.clear();
                    position = 0;
                    unread = store.catalog.collectKeys(unread, last, keys);
                } else if (findNext()) {
                    return true;
                }
            }
            return false;
        });
    }

    private boolean findNext() throws IOException {
        if (position % PREFETCHED_KEYS == 0) {
            store.catalog.prefetch(keys.subList(position, Math.min(position + PREFETCHED_KEYS, keys.size())), holder);
        }
        return store.catalog.find(keys.get(position++), holder);
    }

    ItemHolder holder() {
        return holder;
    }

    @Override
    public boolean tryAdvance(Consumer<? super Item> action) {
        try {
            Item item = next();
            if (item != null) {
                action.accept(item);
            }
            return item != null;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
