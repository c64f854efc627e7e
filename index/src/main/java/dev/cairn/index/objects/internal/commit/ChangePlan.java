package dev.cairn.index.objects.internal.commit;

import dev.cairn.index.internal.log.RecordBatch;
import dev.cairn.index.internal.log.RecordBuffer;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.content.ContentFiles;
import dev.cairn.index.objects.internal.record.ArrivalOrder;
import dev.cairn.index.objects.internal.record.Headers;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.ItemHistory;
import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.record.Key;
import dev.cairn.index.objects.internal.record.Rank;
import dev.cairn.index.objects.internal.record.Version;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.agrona.BitUtil;
import org.jspecify.annotations.Nullable;

/**
 * Works out the records that some commits call for, and changes nothing: {@link Committer#write} does that. The caller
 * holds the locks of the keys throughout. It is for one thread, and can be cleared and used again without garbage.
 */
public final class ChangePlan {
    final RecordBatch records = new RecordBatch();

    private final Catalog catalog;
    private final ContentFiles files;
    private final ItemBuffer stored = new ItemBuffer();
    private final RecordBuffer record = new RecordBuffer();
    private final List<PlannedChange> changes = new ArrayList<>();
    private int size;

    /** Chains of changes, newest first, since a map would make garbage. Null unless a key may come twice. */
    private @Nullable PlannedChange @Nullable [] buckets;

    ChangePlan(Catalog catalog, ContentFiles files) {
        this.catalog = catalog;
        this.files = files;
    }

    /** Whether a commit replaces what is stored. Against a lost item a tie wins, so that a repeated commit heals it. */
    public static boolean wins(Version incoming, ItemBuffer stored) {
        if (stored.isEmpty()) {
            return true;
        }
        Version version = Version.withoutContent(stored.kind(), stored.timestamp());
        return stored.isLost() ? !ArrivalOrder.wins(version, incoming) : ArrivalOrder.wins(incoming, version);
    }

    /** Lets a key come more than once, so that each change builds on the key's earlier ones in this plan. */
    public void allowRepeatedKeys(int expectedCount) {
        buckets = new PlannedChange[BitUtil.findNextPositivePowerOfTwo(expectedCount + 1)];
    }

    /** Plans a commit of content, inline or in a temporary file, or of a deletion, and returns whether it wins. */
    public boolean commit(long high, long low, int shard, Version incoming, Headers metadata, @Nullable Path temporary)
            throws IOException {
        locate(high, low, shard);
        if (mergeIfLosesToStored(incoming, metadata)) {
            return false;
        }
        if (leavesNoTrace(incoming, metadata)) {
            ItemRecord.encode(high, low, shard, incoming, metadata, record);
            addVersion(stored, temporary);
        } else {
            supersede(stored.key(), stored, ArrivalOrder.commit(stored.history(), incoming, metadata), temporary);
        }
        return true;
    }

    /** Whether nothing of the stored item would survive the commit. Most are like that, and need no join. */
    private boolean leavesNoTrace(Version incoming, Headers metadata) {
        if (stored.isEmpty()) {
            return true;
        }
        if (stored.isLost()) {
            // Of a lost item, only a deletion is known well enough to be kept in the history.
            return !stored.deleted() || incoming.deleted();
        }
        return stored.isPlain() && stored.deleted() == incoming.deleted() && stored.hasMetadata(metadata);
    }

    /** Returns whether a commit would lose. If so, this plans to merge its metadata into the stored item. */
    public boolean mergeIfLoses(Key key, Version incoming, Headers metadata) throws IOException {
        locate(key.high(), key.low(), key.shard());
        return mergeIfLosesToStored(incoming, metadata);
    }

    private boolean mergeIfLosesToStored(Version incoming, Headers metadata) {
        boolean loses = !wins(incoming, stored);
        if (loses && !stored.isLost()) {
            amend(stored, ArrivalOrder.commit(stored.history(), incoming, metadata));
        }
        return loses;
    }

    /** Plans a commit of metadata alone, and returns whether that is at least as new as what is stored. */
    public boolean updateMetadata(Key key, Headers metadata, Function<Key, RuntimeException> ifNoObject)
            throws IOException {
        boolean found = locate(key.high(), key.low(), key.shard());
        if (found && stored.isLost()) {
            throw catalog.lost(stored);
        }
        if (!found || stored.deleted()) {
            throw ifNoObject.apply(key);
        }
        ItemHistory before = stored.history();
        amend(stored, ArrivalOrder.update(before, metadata));
        return !new Rank(before.highestRank().text(), 0).isAbove(Rank.of(metadata));
    }

    /** Plans to forget a key, if it has an item that passes a test. */
    void removeIf(Key key, Predicate<ItemBuffer> doomed) throws IOException {
        if (locate(key.high(), key.low(), key.shard()) && doomed.test(stored)) {
            ItemRecord.encodeLabel(key, ItemRecord.REMOVAL, stored.timestamp(), record);
            addVersion(stored, null);
        }
    }

    /** Plans to give a key a history with new content or a tombstone. */
    public void supersede(Key key, ItemBuffer previous, ItemHistory history, @Nullable Path temporary) {
        ItemRecord.encode(key, history, record);
        addVersion(previous, temporary);
    }

    /** Plans to give a key another history with the same version, and returns whether that differs. */
    public boolean amend(ItemBuffer previous, ItemHistory history) {
        ItemHistory before = previous.history();
        boolean differs = !history.isSameAs(before);
        if (differs) {
            ItemRecord.encode(previous.key(), history.with(before.version()), record);
            add(previous);
        }
        return differs;
    }

    /** Puts a key's item in {@link #stored}, as it will be after the changes that have been planned so far. */
    private boolean locate(long high, long low, int shard) throws IOException {
        PlannedChange planned = lastChangeOf(high, low, shard);
        if (planned == null) {
            return catalog.locate(high, low, shard, stored);
        }
        stored.holdPlanned(records, planned.offset);
        return true;
    }

    private @Nullable PlannedChange lastChangeOf(long high, long low, int shard) {
        PlannedChange change = buckets == null ? null : buckets[bucketOf(high, low, shard, buckets.length)];
        while (change != null && !change.after.hasKey(high, low, shard)) {
            change = change.nextInBucket;
        }
        return change;
    }

    private int bucketOf(long high, long low, int shard, int bucketCount) {
        return Long.hashCode(catalog.hash(high, low, shard)) & (bucketCount - 1);
    }

    private void addVersion(ItemBuffer previous, @Nullable Path temporary) {
        PlannedChange change = add(previous);
        change.replacesContent = true;
        change.temporary = temporary;
        change.oldFile = files.pathOf(previous);
        change.newFile = files.pathOf(record.fields());
    }

    private PlannedChange add(ItemBuffer previous) {
        if (size == changes.size()) {
            changes.add(new PlannedChange());
        }
        PlannedChange change = changes.get(size);
        change.offset = records.add(record.array(), record.length());
        size++;

        change.before.describe(previous);
        change.after.describe(ItemBuffer.NOT_IN_LOG, record);
        change.replacesContent = false;
        change.temporary = null;
        change.oldFile = null;
        change.newFile = null;
        ByteBuffer fields = record.fields();
        link(change, ItemRecord.high(fields), ItemRecord.low(fields), ItemRecord.shard(fields));
        return change;
    }

    /** Makes a change the last of its key. */
    private void link(PlannedChange change, long high, long low, int shard) {
        change.earlier = lastChangeOf(high, low, shard);
        if (buckets != null) {
            change.bucket = bucketOf(high, low, shard, buckets.length);
            change.nextInBucket = buckets[change.bucket];
            buckets[change.bucket] = change;
        }
    }

    public int recordBytes() {
        return records.sizeBytes();
    }

    public int size() {
        return size;
    }

    PlannedChange get(int index) {
        return changes.get(index);
    }

    /** Takes back every change after the first {@code count}. */
    public void keepFirst(int count) {
        while (size > count) {
            PlannedChange last = changes.get(--size);
            records.dropFrom(last.offset);
            if (buckets != null) {
                buckets[last.bucket] = last.nextInBucket;
            }
        }
    }

    void clear() {
        size = 0;
        buckets = null;
        records.clear();
    }

    /** About how much heap the plan keeps when it is clear. */
    int capacityBytes() {
        return records.capacityBytes() + stored.array().length + record.array().length;
    }
}
