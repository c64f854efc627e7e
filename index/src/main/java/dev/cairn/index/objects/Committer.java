package dev.cairn.index.objects;

import dev.cairn.index.internal.log.RecordBatch;
import dev.cairn.index.internal.log.RecordLog;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Changes items. The order is always: content into place, record into the log, table, old content away. So a crash can
 * leave a file without an item, and never an item without its file.
 */
record Committer(Catalog catalog, RecordLog log, LogSpace space, KeyLocks locks, ContentFiles files) {
    /**
     * Commits content or a deletion, and returns whether it won.
     *
     * @param temporary the content, if it is to be a file
     */
    boolean commit(ObjectKey key, Version incoming, Metadata metadata, @Nullable Path temporary) throws IOException {
        return locks.holding(key, () -> {
            ItemHolder stored = new ItemHolder();
            catalog.locate(key, stored);
            if (!wins(incoming, stored)) {
                keepMetadataOfLoser(key, stored, incoming, metadata);
                return false;
            }
            supersede(key, stored, incoming, recordOfWinner(key, stored, incoming, metadata), temporary);
            return true;
        });
    }

    /** A lost item gives way to its own timestamp too, so that sending the same commit again heals it. */
    static boolean wins(Version incoming, ItemHolder stored) {
        if (stored.isEmpty()) {
            return true;
        }
        Version version = Version.withoutContent(stored.kind(), stored.timestamp());
        return stored.isLost() ? !Arrivals.wins(version, incoming) : Arrivals.wins(incoming, version);
    }

    private static byte[] recordOfWinner(ObjectKey key, ItemHolder stored, Version incoming, Metadata metadata) {
        if (leavesNoTrace(stored, incoming, metadata)) {
            return ItemRecord.encode(key, incoming, metadata);
        }
        return ItemRecord.encode(key, Arrivals.commit(stored.history(), incoming, metadata));
    }

    /** Spares the commonest commits the work of a join, whose result would be just the commit. */
    private static boolean leavesNoTrace(ItemHolder stored, Version incoming, Metadata metadata) {
        if (stored.isEmpty()) {
            return true;
        }
        if (stored.isLost()) {
            // All that is known of a lost item is whether it was a deletion, which is worth remembering.
            return !stored.deleted() || incoming.deleted();
        }
        return stored.isPlain()
                && stored.deleted() == incoming.deleted()
                && stored.metadata().equals(metadata);
    }

    private void keepMetadataOfLoser(ObjectKey key, ItemHolder stored, Version loser, Metadata metadata)
            throws IOException {
        if (!stored.isLost()) {
            amend(key, stored, Arrivals.commit(stored.history(), loser, metadata));
        }
    }

    /** Returns whether the metadata was at least as new as what was stored. */
    boolean commitMetadata(ObjectKey key, Metadata metadata) throws IOException {
        return locks.holding(key, () -> {
            ItemHolder stored = new ItemHolder();
            if (!catalog.find(key, stored) || stored.deleted()) {
                throw new UnknownKeyException(key);
            }
            ItemHistory before = stored.history();
            amend(key, stored, Arrivals.update(before, metadata));
            return !new Rank(before.highestRank().text(), 0).isAbove(Rank.of(metadata));
        });
    }

    /** Returns whether a commit of content would lose, and if so takes its metadata, without needing the content. */
    boolean mergeIfLoses(ObjectKey key, long timestamp, Metadata metadata) throws IOException {
        Version incoming = Version.withoutContent(ItemRecord.IN_FILE, timestamp);
        return locks.holding(key, () -> {
            ItemHolder stored = new ItemHolder();
            catalog.locate(key, stored);
            boolean loses = !wins(incoming, stored);
            if (loses) {
                keepMetadataOfLoser(key, stored, incoming, metadata);
            }
            return loses;
        });
    }

    /** Gives a key a record with new content or a tombstone. The caller holds the key's lock. */
    void supersede(ObjectKey key, ItemHolder stored, Version version, byte[] payload, @Nullable Path temporary)
            throws IOException {
        // After a failure that left the log's end unknown, a file of this very name may belong to a record.
        log.requireUsable();
        Path oldFile = files.pathOf(stored);
        Path newFile = files.pathOf(key, version.kind(), version.timestamp());
        boolean sameFile = Objects.equals(oldFile, newFile);
        try {
            if (newFile != null) {
                files.place(Objects.requireNonNull(temporary), newFile);
            }
            write(key, stored, payload, version.deleted() && !stored.isEmpty() && !stored.deleted());
        } catch (IOException failure) {
            if (newFile != null && !sameFile && log.isUsable()) {
                files.discard(newFile);
            }
            throw failure;
        }
        catalog.damage.forgetContent(key);
        if (oldFile != null && !sameFile) {
            files.discard(oldFile);
        }
    }

    /** Gives a key another history with the same version, and returns whether it differs. The caller holds the lock. */
    boolean amend(ObjectKey key, ItemHolder stored, ItemHistory history) throws IOException {
        ItemHistory before = stored.history();
        boolean differs = !history.isSameAs(before);
        if (differs) {
            write(key, stored, ItemRecord.encode(key, history.with(before.version())), false);
        }
        return differs;
    }

    private void write(ObjectKey key, ItemHolder stored, byte[] payload, boolean freesSpace) throws IOException {
        RecordBatch batch = new RecordBatch();
        batch.add(payload, payload.length);
        long location = freesSpace ? space.forDeletion(() -> log.append(batch)) : space.append(batch);
        catalog.publish(key, stored, payload[ItemRecord.KIND], location, payload.length);
    }

    /** Forgets those of a few keys whose items pass a test, with one append, and returns their number. */
    int removeIf(List<ObjectKey> keys, Predicate<ItemHolder> doomed) throws IOException {
        return locks.holdingAll(keys, () -> {
            List<ObjectKey> removed = new ArrayList<>();
            RecordBatch batch = new RecordBatch();
            ItemHolder stored = new ItemHolder();
            for (ObjectKey key : keys) {
                if (catalog.locate(key, stored) && doomed.test(stored)) {
                    Version removal = Version.withoutContent(ItemRecord.REMOVAL, stored.timestamp());
                    byte[] payload = ItemRecord.encode(key, removal, Metadata.EMPTY);
                    batch.add(payload, payload.length);
                    removed.add(key);
                }
            }
            if (!removed.isEmpty()) {
                space.forDeletion(() -> log.append(batch));
            }
            for (ObjectKey key : removed) {
                catalog.locate(key, stored);
                catalog.publish(key, stored, ItemRecord.REMOVAL, ItemHolder.NOWHERE, 0);
                catalog.damage.forgetContent(key);
                Path file = files.pathOf(stored);
                if (file != null) {
                    files.discard(file);
                }
            }
            return removed.size();
        });
    }
}
