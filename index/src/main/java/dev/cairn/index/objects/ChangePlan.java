package dev.cairn.index.objects;

import dev.cairn.index.internal.log.RecordBatch;
import dev.cairn.index.internal.log.RecordBuffer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Works out the records that some commits call for, and changes nothing: {@link Committer#write} does that. The caller
 * holds the locks of the keys throughout. It is for one thread, and can be cleared and used again without garbage.
 */
final class ChangePlan {
    /** Stands for the location of a record that is only planned. */
    private static final long NOT_WRITTEN = -1;

    final RecordBatch records = new RecordBatch();

    private final Catalog catalog;
    private final ContentFiles files;
    private final ItemHolder stored = new ItemHolder();
    private final RecordBuffer record = new RecordBuffer();
    private final List<PlannedChange> changes = new ArrayList<>();
    private int size;

    /** The last change of each key, or null in a plan in which no key comes twice. */
    private @Nullable Map<ObjectKey, PlannedChange> latest;

    ChangePlan(Catalog catalog, ContentFiles files) {
        this.catalog = catalog;
        this.files = files;
    }

    /** A lost item gives way to its own timestamp too, so that sending the same commit again heals it. */
    static boolean wins(Version incoming, ItemHolder stored) {
        if (stored.isEmpty()) {
            return true;
        }
        Version version = Version.withoutContent(stored.kind(), stored.timestamp());
        return stored.isLost() ? !ArrivalOrder.wins(version, incoming) : ArrivalOrder.wins(incoming, version);
    }

    /** Has each of about so many changes build on those before it that have the same key. */
    void allowRepeatedKeys(int expectedCount) {
        latest = HashMap.newHashMap(expectedCount);
    }

    /**
     * Plans a commit of content or of a deletion, and returns whether it wins.
     *
     * @param temporary the content, if it is to be a file
     */
    boolean commit(ObjectKey key, Version incoming, Metadata metadata, @Nullable Path temporary) throws IOException {
        if (mergeIfLoses(key, incoming, metadata)) {
            return false;
        }
        if (leavesNoTrace(incoming, metadata)) {
            ItemRecord.encode(key, incoming, metadata, record);
            addVersion(key, stored, temporary);
        } else {
            supersede(key, stored, ArrivalOrder.commit(stored.history(), incoming, metadata), temporary);
        }
        return true;
    }

    /** Spares the commonest commits the work of a join, whose result would be just the commit. */
    private boolean leavesNoTrace(Version incoming, Metadata metadata) {
        if (stored.isEmpty()) {
            return true;
        }
        if (stored.isLost()) {
            // All that is known of a lost item is whether it was a deletion, which is worth remembering.
            return !stored.deleted() || incoming.deleted();
        }
        return stored.isPlain() && stored.deleted() == incoming.deleted() && stored.hasMetadata(metadata);
    }

    /** Returns whether a commit would lose, and if so plans to take its metadata. */
    boolean mergeIfLoses(ObjectKey key, Version incoming, Metadata metadata) throws IOException {
        locate(key);
        boolean loses = !wins(incoming, stored);
        if (loses && !stored.isLost()) {
            amend(key, stored, ArrivalOrder.commit(stored.history(), incoming, metadata));
        }
        return loses;
    }

    /** Plans a commit of metadata alone, and returns whether that is at least as new as what is stored. */
    boolean updateMetadata(ObjectKey key, Metadata metadata) throws IOException {
        boolean found = locate(key);
        if (found && stored.isLost()) {
            throw catalog.lost(stored);
        }
        if (!found || stored.deleted()) {
            throw new UnknownKeyException(key);
        }
        ItemHistory before = stored.history();
        amend(key, stored, ArrivalOrder.update(before, metadata));
        return !new Rank(before.highestRank().text(), 0).isAbove(Rank.of(metadata));
    }

    /** Plans to forget a key, if it has an item that passes a test. */
    void removeIf(ObjectKey key, Predicate<ItemHolder> doomed) throws IOException {
        if (locate(key) && doomed.test(stored)) {
            Version removal = Version.withoutContent(ItemRecord.REMOVAL, stored.timestamp());
            ItemRecord.encode(key, removal, Metadata.EMPTY, record);
            addVersion(key, stored, null);
        }
    }

    /** Plans to give a key a history with new content or a tombstone. */
    void supersede(ObjectKey key, ItemHolder previous, ItemHistory history, @Nullable Path temporary) {
        ItemRecord.encode(key, history, record);
        addVersion(key, previous, temporary);
    }

    /** Plans to give a key another history with the same version, and returns whether that differs. */
    boolean amend(ObjectKey key, ItemHolder previous, ItemHistory history) {
        ItemHistory before = previous.history();
        boolean differs = !history.isSameAs(before);
        if (differs) {
            ItemRecord.encode(key, history.with(before.version()), record);
            add(key, previous);
        }
        return differs;
    }

    private boolean locate(ObjectKey key) throws IOException {
        PlannedChange planned = latest == null ? null : latest.get(key);
        if (planned == null) {
            return catalog.locate(key, stored);
        }
        stored.holdPlanned(records, planned.offset, NOT_WRITTEN);
        return true;
    }

    private void addVersion(ObjectKey key, ItemHolder previous, @Nullable Path temporary) {
        PlannedChange change = add(key, previous);
        change.replacesContent = true;
        change.temporary = temporary;
        change.oldFile = files.pathOf(previous);
        change.newFile = files.pathOf(key, change.after.kind(), record.fields().getLong(ItemRecord.TIMESTAMP));
    }

    private PlannedChange add(ObjectKey key, ItemHolder previous) {
        if (size == changes.size()) {
            changes.add(new PlannedChange());
        }
        PlannedChange change = changes.get(size);
        change.offset = records.add(record.array(), record.length());
        size++;
        change.key = key;
        change.before.describe(previous);
        change.after.describe(NOT_WRITTEN, record.fields(), record.fields().get(ItemRecord.KIND), record.length());
        change.earlier = latest == null ? null : latest.put(key, change);
        change.replacesContent = false;
        change.temporary = null;
        change.oldFile = null;
        change.newFile = null;
        return change;
    }

    int size() {
        return size;
    }

    PlannedChange get(int index) {
        return changes.get(index);
    }

    /** Takes back all but the first so many changes. */
    void keepFirst(int count) {
        while (size > count) {
            PlannedChange last = changes.get(--size);
            records.dropFrom(last.offset);
            if (latest != null) {
                latest.compute(last.key, (_, _) -> last.earlier);
            }
        }
    }

    void clear() {
        size = 0;
        latest = null;
        records.clear();
    }

    /** About how much heap the plan keeps when it is clear. */
    int capacityBytes() {
        return records.capacityBytes() + stored.record.array().length + record.array().length;
    }
}
