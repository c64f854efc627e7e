package dev.cairn.index.objects;

import dev.cairn.index.internal.log.LogFiles;
import dev.cairn.index.internal.log.LogView;
import dev.cairn.index.internal.table.Gate;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The part of a read-only store that finds out what the writer has done since the store was opened. */
final class StoreView {
    final Instant openedAt = Instant.now();

    private final LogFiles logFiles;
    private final LogView log;
    private final Catalog catalog;
    private final ContentFiles files;
    private final Gate gate;

    StoreView(LogFiles logFiles, LogView log, Catalog catalog, ContentFiles files, Gate gate) {
        this.logFiles = logFiles;
        this.log = log;
        this.catalog = catalog;
        this.files = files;
        this.gate = gate;
    }

    /**
     * Moves the view on to now, and names each key that gets a record. Returns false if the writer has compacted away
     * records that the view would need.
     */
    synchronized boolean refresh(Consumer<ObjectKey> changed) throws IOException {
        ItemHolder previous = new ItemHolder();
        return gate.inside(() -> log.advance(new ItemVisitor(log) {
            @Override
            void visitItem(long location, ByteBuffer start, byte storedKind, int payloadBytes) throws IOException {
                ObjectKey key = ItemRecord.key(start);
                catalog.locate(key, previous);
                catalog.publish(key, previous, storedKind, location, payloadBytes);
                catalog.damage.forgetContent(key);
                changed.accept(key);
            }
        }));
    }

    /** The content file that each of some keys has by now, if it has one. The view stays as it is. */
    synchronized Map<ObjectKey, Path> filesNow(Set<ObjectKey> keys) throws IOException {
        return gate.inside(() -> {
            FileCollector collector = new FileCollector(keys);
            ItemHolder item = new ItemHolder();
            for (ObjectKey key : keys) {
                catalog.locate(key, item);
                collector.note(key, files.pathOf(item));
            }
            return log.peek(collector) ? collector.found : LogView.open(logFiles, whole -> collectFrom(whole, keys));
        });
    }

    private Map<ObjectKey, Path> collectFrom(LogView whole, Set<ObjectKey> keys) throws IOException {
        FileCollector collector = new FileCollector(keys);
        whole.replayAll(collector);
        whole.close();
        return collector.found;
    }

    /** Keeps the file that the last record of each of some keys names. */
    private final class FileCollector extends ItemVisitor {
        final Map<ObjectKey, Path> found = new HashMap<>();
        private final Set<ObjectKey> keys;

        FileCollector(Set<ObjectKey> keys) {
            super(log);
            this.keys = keys;
        }

        @Override
        void visitItem(long location, ByteBuffer start, byte storedKind, int payloadBytes) {
            ObjectKey key = ItemRecord.key(start);
            if (keys.contains(key)) {
                note(key, files.pathOf(key, ItemRecord.kindOf(storedKind), start.getLong(ItemRecord.TIMESTAMP)));
            }
        }

        void note(ObjectKey key, @Nullable Path file) {
            if (file == null) {
                found.remove(key);
            } else {
                found.put(key, file);
            }
        }
    }
}
