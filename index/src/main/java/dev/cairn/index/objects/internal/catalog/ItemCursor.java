package dev.cairn.index.objects.internal.catalog;

import dev.cairn.index.internal.table.Gate;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.Key;
import dev.cairn.index.objects.internal.record.KeyRange;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Reads the items in a range of keys, in order. It enters the gate only during a call, so it needs no closing. */
public final class ItemCursor {
    private static final int PREFETCHED_KEYS = 32;

    /** After this many items, reading the whole log in order is far faster from a disk than going on by key. */
    private static final int READ_BY_KEY_ALONE = 4096;

    private final Catalog catalog;
    private final Gate gate;
    private final Key last;
    private final Gate.Step readLogInOrder;
    private final ItemBuffer item = new ItemBuffer();
    private final List<Key> keys = new ArrayList<>();
    private @Nullable Key unread;
    private int position;
    private long readCount;

    /** The step may bring the log into the page cache. It runs once the cursor has read many items. */
    public ItemCursor(Catalog catalog, Gate gate, KeyRange range, Gate.Step readLogInOrder) {
        this.readLogInOrder = readLogInOrder;
        this.catalog = catalog;
        this.gate = gate;
        this.last = range.last();
        this.unread = range.first().compareTo(last) <= 0 ? range.first() : null;
    }

    /** Puts the next item in {@link #item}, even one that is lost, or returns false at the end. */
    public boolean advance() throws IOException {
        return gate.inside(() -> {
            while (position < keys.size() || unread != null) {
                if (position == keys.size() && unread != null) {
                    keys.clear();
                    position = 0;
                    unread = catalog.collectKeys(unread, last, keys);
                } else if (locateNext()) {
                    return true;
                }
            }
            return false;
        });
    }

    /** Puts the next item that is not lost in {@link #item}, or returns false at the end. */
    public boolean advanceToSound() throws IOException {
        while (advance()) {
            if (!item.isLost()) {
                return true;
            }
        }
        return false;
    }

    private boolean locateNext() throws IOException {
        if (++readCount == READ_BY_KEY_ALONE) {
            readLogInOrder.run();
        }
        if (position % PREFETCHED_KEYS == 0) {
            catalog.prefetch(keys.subList(position, Math.min(position + PREFETCHED_KEYS, keys.size())), item);
        }
        return catalog.locate(keys.get(position++), item);
    }

    public ItemBuffer item() {
        return item;
    }

    /** A copy of each item that is not lost. */
    public <T> Stream<T> stream(Function<ItemBuffer, T> copier) {
        int characteristics = Spliterator.ORDERED | Spliterator.DISTINCT | Spliterator.NONNULL;
        return StreamSupport.stream(
                new Spliterators.AbstractSpliterator<T>(Long.MAX_VALUE, characteristics) {
                    @Override
                    public boolean tryAdvance(Consumer<? super T> action) {
                        try {
                            boolean found = advanceToSound();
                            if (found) {
                                action.accept(copier.apply(item));
                            }
                            return found;
                        } catch (IOException failure) {
                            throw new UncheckedIOException(failure);
                        }
                    }
                },
                false);
    }
}
