package dev.cairn.index.objects;

import dev.cairn.index.internal.log.LogFiles;
import dev.cairn.index.internal.log.LogView;
import dev.cairn.index.internal.table.Gate;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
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
    private final IndexDbOptions places;

    StoreView(LogFiles logFiles, LogView log, Catalog catalog, ContentFiles files, Gate gate, IndexDbOptions places) {
        this.logFiles = logFiles;
        this.log = log;
        this.catalog = catalog;
        this.files = files;
        this.gate = gate;
        this.places = places;
    }

    /**
     * Moves the view on to now, and names each key whose content file changes. Returns false if the writer has compacted away
     * records that the view would need.
     */
    synchronized boolean refresh(Consumer<ObjectKey> changed) throws IOException {
        ItemHolder previous = new ItemHolder();
        RecordFacts before = new RecordFacts();
        RecordFacts after = new RecordFacts();
        // The view is about to let go of segments that the checkpoint may point into.
        gate.inside(() -> {
            catalog.loadAll();
            return true;
        });
        return gate.inside(() -> log.advance(new ItemVisitor(log) {
            @Override
            void visitItem(long location, ByteBuffer start, byte storedKind, int payloadBytes) throws IOException {
                ObjectKey key = ItemRecord.key(start);
                catalog.locate(key, previous);
                before.describe(previous);
                after.describe(location, start, storedKind, payloadBytes);
                catalog.publish(key, before, after);
                if (!Objects.equals(files.pathOf(previous), fileOf(key, start, storedKind))) {
                    catalog.damage.forgetContent(key);
                    changed.accept(key);
                }
            }
        }));
    }

    /** A new view of the same store, which the caller closes. */
    OpenStore openAgain() throws IOException {
        return StoreOpener.openView(places);
    }

    private @Nullable Path fileOf(ObjectKey key, ByteBuffer start, byte storedKind) {
        return files.pathOf(key, ItemRecord.kindOf(storedKind), start.getLong(ItemRecord.TIMESTAMP));
    }

    /**
     * Those of some keys that have had another content file since the view's moment, if only for a while: a key can be
     * removed, and come back under the same name. The view stays as it is.
     */
    synchronized Set<ObjectKey> changedAmong(Set<ObjectKey> keys) throws IOException {
        return gate.inside(() -> {
            ChangeCollector recent = new ChangeCollector(keys);
            return log.peek(recent) ? recent.changed : LogView.open(logFiles, whole -> changedIn(whole, keys));
        });
    }

    /** The log has nothing from the view's time any more, so a key that it lacks has been removed. */
    private Set<ObjectKey> changedIn(LogView whole, Set<ObjectKey> keys) throws IOException {
        ChangeCollector all = new ChangeCollector(keys);
        whole.replayAll(all);
        whole.close();
        keys.stream()
                .filter(key -> !all.seen.contains(key) && all.inView.containsKey(key))
                .forEach(all.changed::add);
        return all.changed;
    }

    /** The keys whose file names may have passed to other content since the view's moment, as far as the log still says. */
    synchronized Set<ObjectKey> withNamesFreed() throws IOException {
        Set<ObjectKey> freed = new HashSet<>();
        log.peek(new ItemVisitor(log) {
            @Override
            void visitItem(long location, ByteBuffer start, byte storedKind, int payloadBytes) {
                if (storedKind == ItemRecord.REMOVAL || storedKind == ItemRecord.IN_SECOND_FILE) {
                    freed.add(ItemRecord.key(start));
                }
            }
        });
        return freed;
    }

    /** Compares the records of some keys with what the view has. */
    private final class ChangeCollector extends ItemVisitor {
        final Map<ObjectKey, Path> inView = new HashMap<>();
        final Set<ObjectKey> seen = new HashSet<>();
        final Set<ObjectKey> changed = new HashSet<>();
        private final Set<ObjectKey> keys;

        ChangeCollector(Set<ObjectKey> keys) throws IOException {
            super(log);
            this.keys = keys;
            ItemHolder item = new ItemHolder();
            for (ObjectKey key : keys) {
                catalog.locate(key, item);
                Path file = files.pathOf(item);
                if (file != null) {
                    inView.put(key, file);
                }
            }
        }

        @Override
        void visitItem(long location, ByteBuffer start, byte storedKind, int payloadBytes) {
            ObjectKey key = ItemRecord.key(start);
            if (keys.contains(key)) {
                seen.add(key);
                if (!Objects.equals(inView.get(key), fileOf(key, start, storedKind))) {
                    changed.add(key);
                }
            }
        }
    }
}
