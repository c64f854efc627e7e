package dev.cairn.index.objects.internal.engine;

import dev.cairn.index.internal.log.LogFiles;
import dev.cairn.index.internal.log.LogView;
import dev.cairn.index.internal.table.Gate;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.catalog.RecordFacts;
import dev.cairn.index.objects.internal.content.ContentFiles;
import dev.cairn.index.objects.internal.health.DamageRegister.Place;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.record.ItemVisitor;
import dev.cairn.index.objects.internal.record.Key;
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

/** The part of a read-only store that finds out what the writer has done since the store was opened. */
public final class StoreView {
    /** A moment before the log was read. */
    public final Instant openedAt;

    private final LogFiles logFiles;
    private final LogView log;
    private final Catalog catalog;
    private final ContentFiles files;
    private final Gate gate;

    StoreView(LogFiles logFiles, LogView log, Catalog catalog, ContentFiles files, Gate gate, Instant openedAt) {
        this.openedAt = openedAt;
        this.logFiles = logFiles;
        this.log = log;
        this.catalog = catalog;
        this.files = files;
        this.gate = gate;
    }

    /** Moves on to now, and names each key whose content file changes. Returns false if the view is overtaken. */
    public synchronized boolean refresh(Consumer<Key> changed) throws IOException {
        ItemBuffer previous = new ItemBuffer();
        RecordFacts before = new RecordFacts();
        RecordFacts after = new RecordFacts();
        // The view is about to let go of segments that the checkpoint may point into.
        gate.run(catalog::loadAll);
        return gate.inside(() -> log.advance(new ItemVisitor(log) {
            @Override
            protected void visitItem(long location, ByteBuffer start, byte storedKind, int payloadBytes)
                    throws IOException {
                Key key = ItemRecord.key(start);
                catalog.locate(key, previous);
                before.describe(previous);
                after.describe(location, start, storedKind, payloadBytes);
                catalog.publish(before, after);
                if (!Objects.equals(files.pathOf(previous), files.pathOf(start))) {
                    catalog.damage.forget(key, Place.CONTENT);
                    changed.accept(key);
                }
            }
        }));
    }

    /**
     * Which of some keys have had another content file since the view's moment. A change counts even if it was undone,
     * since a key can be removed and come back under the same file name. The view stays as it is.
     */
    public synchronized Set<Key> changedAmong(Set<Key> keys) throws IOException {
        return gate.inside(() -> {
            ChangeCollector recent = new ChangeCollector(keys);
            return log.peek(recent) ? recent.changed : LogView.open(logFiles, whole -> changedIn(whole, keys));
        });
    }

    /** Compares keys with a new view, once all that this one knew is compacted. A key that it lacks was removed. */
    private Set<Key> changedIn(LogView whole, Set<Key> keys) throws IOException {
        ChangeCollector all = new ChangeCollector(keys);
        whole.replayAll(all);
        whole.close();
        keys.stream()
                .filter(key -> !all.seen.contains(key) && all.inView.containsKey(key))
                .forEach(all.changed::add);
        return all.changed;
    }

    /** The keys whose file names may have passed to other content since the view's moment, as far as the log says. */
    public synchronized Set<Key> withNamesFreed() throws IOException {
        Set<Key> freed = new HashSet<>();
        log.peek(new ItemVisitor(log) {
            @Override
            protected void visitItem(long location, ByteBuffer start, byte storedKind, int payloadBytes) {
                if (storedKind == ItemRecord.REMOVAL || storedKind == ItemRecord.IN_SECOND_FILE) {
                    freed.add(ItemRecord.key(start));
                }
            }
        });
        return freed;
    }

    /** Compares the records of some keys with what the view has. */
    private final class ChangeCollector extends ItemVisitor {
        final Map<Key, Path> inView = new HashMap<>();
        final Set<Key> seen = new HashSet<>();
        final Set<Key> changed = new HashSet<>();
        private final Set<Key> keys;

        ChangeCollector(Set<Key> keys) throws IOException {
            super(log);
            this.keys = keys;
            ItemBuffer item = new ItemBuffer();
            for (Key key : keys) {
                catalog.locate(key, item);
                Path file = files.pathOf(item);
                if (file != null) {
                    inView.put(key, file);
                }
            }
        }

        @Override
        protected void visitItem(long location, ByteBuffer start, byte storedKind, int payloadBytes) {
            Key key = ItemRecord.key(start);
            if (keys.contains(key)) {
                seen.add(key);
                if (!Objects.equals(inView.get(key), files.pathOf(start))) {
                    changed.add(key);
                }
            }
        }
    }
}
