package dev.cairn.index.objects;

import dev.cairn.index.internal.log.RecordBatch;
import dev.cairn.index.internal.log.RecordLog;
import dev.cairn.index.objects.ItemRecord.Version;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Changes items. The order is always: content into place, record into the log, table, old content away. So a crash can
 * leave a file without an item, and never an item without its file.
 */
record Committer(Catalog catalog, RecordLog log, KeyLocks locks, ContentFiles files) {

    /**
     * Commits content or a deletion, and returns whether it won.
     *
     * @param temporary the content, if it is to be a file
     */
    boolean commit(ObjectKey key, Version incoming, Metadata metadata, @Nullable Path temporary) throws IOException {
        return locks.holding(key, () -> {
            ItemHolder stored = new ItemHolder();
            if (!catalog.find(key, stored)) {
                supersede(key, stored, incoming, metadata, temporary);
                return true;
            }
            boolean wins = incoming.timestamp() > stored.timestamp()
                    || (incoming.timestamp() == stored.timestamp()
                            && incoming.kind() == ItemRecord.TOMBSTONE
                            && !stored.deleted());
            if (wins) {
                supersede(key, stored, incoming, Metadata.merge(metadata, stored.metadata()), temporary);
            } else {
                amend(key, stored, Metadata.merge(stored.metadata(), metadata));
            }
            return wins;
        });
    }

    /** Returns whether the metadata was at least as new as what was stored. */
    boolean commitMetadata(ObjectKey key, Metadata metadata) throws IOException {
        Metadata incoming = metadata.withoutContentHeaders();
        return locks.holding(key, () -> {
            ItemHolder stored = new ItemHolder();
            if (!catalog.find(key, stored) || stored.deleted()) {
                throw new UnknownKeyException(key);
            }
            amend(key, stored, Metadata.merge(incoming, stored.metadata()));
            return Metadata.isAtLeastAsNew(incoming.toMap(), stored.metadata().toMap());
        });
    }

    /** For a commit that is known to have lost without its content having been written. */
    boolean mergeIfLoses(ObjectKey key, long timestamp, Metadata metadata) throws IOException {
        return locks.holding(key, () -> {
            ItemHolder stored = new ItemHolder();
            boolean loses = catalog.find(key, stored) && stored.timestamp() >= timestamp;
            if (loses) {
                amend(key, stored, Metadata.merge(stored.metadata(), metadata));
            }
            return loses;
        });
    }

    private void supersede(
            ObjectKey key, ItemHolder stored, Version version, Metadata metadata, @Nullable Path temporary)
            throws IOException {
        // After a failure that left the log's end unknown, a file of this very name may belong to a record.
        log.requireUsable();
        try {
            if (temporary != null) {
                files.place(temporary, key, version.timestamp());
            }
            write(key, stored, version, metadata);
        } catch (IOException failure) {
            if (temporary != null && log.isUsable()) {
                files.discard(key, version.timestamp());
            }
            throw failure;
        }
        discardContent(key, stored);
    }

    private void amend(ObjectKey key, ItemHolder stored, Metadata merged) throws IOException {
        if (!merged.equals(stored.metadata())) {
            write(key, stored, stored.version(), merged);
        }
    }

    private void write(ObjectKey key, ItemHolder stored, Version version, Metadata metadata) throws IOException {
        byte[] payload = ItemRecord.encode(key, version, metadata);
        RecordBatch batch = new RecordBatch();
        batch.add(payload, payload.length);
        catalog.publish(key, stored, version.kind(), log.append(batch), payload.length);
    }

    /** Forgets those of a few keys whose items pass a test, with one append, and returns their number. */
    int removeIf(List<ObjectKey> keys, Predicate<ItemHolder> doomed) throws IOException {
        return locks.holdingAll(keys, () -> {
            List<ObjectKey> removed = new ArrayList<>();
            RecordBatch batch = new RecordBatch();
            ItemHolder stored = new ItemHolder();
            for (ObjectKey key : keys) {
                if (catalog.find(key, stored) && doomed.test(stored)) {
                    Version removal = Version.withoutContent(ItemRecord.REMOVAL, stored.timestamp());
                    byte[] payload = ItemRecord.encode(key, removal, Metadata.EMPTY);
                    batch.add(payload, payload.length);
                    removed.add(key);
                }
            }
            if (!removed.isEmpty()) {
                log.append(batch);
            }
            for (ObjectKey key : removed) {
                catalog.find(key, stored);
                catalog.publish(key, stored, ItemRecord.REMOVAL, ItemHolder.NOWHERE, 0);
                discardContent(key, stored);
            }
            return removed.size();
        });
    }

    private void discardContent(ObjectKey key, ItemHolder superseded) {
        if (!superseded.isEmpty() && superseded.kind() == ItemRecord.IN_FILE) {
            files.discard(key, superseded.timestamp());
        }
    }
}
