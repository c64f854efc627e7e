package dev.cairn.dbfile;

import java.io.UncheckedIOException;
import java.util.Spliterator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A range of entries that splits into exact halves. */
final class EntrySpliterator implements Spliterator<Entry> {
    private final Snapshot snapshot;
    private final EntryCursor cursor;
    private final long end;
    private long next;

    EntrySpliterator(Snapshot snapshot, long from, long to) {
        this.snapshot = snapshot;
        this.cursor = snapshot.cursor();
        this.next = from;
        this.end = to;
    }

    @Override
    public boolean tryAdvance(Consumer<? super Entry> action) {
        if (next == end) {
            return false;
        }
        try {
            cursor.moveTo(next++);
            action.accept(cursor.entry());
            return true;
        } catch (SnapshotFormatException damage) {
            throw new UncheckedIOException(damage);
        }
    }

    @Override
    public @Nullable Spliterator<Entry> trySplit() {
        long from = next;
        next += (end - from) / 2;
        return next == from ? null : new EntrySpliterator(snapshot, from, next);
    }

    @Override
    public long estimateSize() {
        return end - next;
    }

    @Override
    public int characteristics() {
        return ORDERED | SIZED | SUBSIZED | NONNULL | IMMUTABLE | DISTINCT;
    }
}
