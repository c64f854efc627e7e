package dev.cairn.index.objects;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.catalog.ItemCounts;
import dev.cairn.index.objects.internal.catalog.ItemCursor;
import dev.cairn.index.objects.internal.commit.ChangePlan;
import dev.cairn.index.objects.internal.commit.Committer;
import dev.cairn.index.objects.internal.engine.OpenStore;
import dev.cairn.index.objects.internal.engine.StoreOpener;
import dev.cairn.index.objects.internal.engine.StoreSalvage;
import dev.cairn.index.objects.internal.engine.StoreWriter;
import dev.cairn.index.objects.internal.engine.Upkeep;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.record.Key;
import dev.cairn.index.objects.internal.record.KeyRange;
import dev.cairn.index.objects.internal.record.Version;
import dev.cairn.index.objects.internal.settings.StoreSettings;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The index of one disk in an object store. It keeps the newest version that it has seen of each object: in whatever
 * order commits arrive, the greatest timestamp wins, and a tombstone on a tie. Timestamps are positive.
 *
 * {@snippet :
 * try (IndexDb db = IndexDb.open(directory)) {
 *     ObjectKey key = ObjectKey.of("9e107d9d372bb6826bd81d3542a419d6", 0);
 *     db.put(key, timestamp, Metadata.of(Map.of("Content-Type", "text/plain")), content);
 *     try (StoredObject object = db.openObject(key).orElseThrow()) {
 *         object.stream().transferTo(out);
 *     }
 * }
 * }
 *
 * <p>The metadata of an object is worked out from all of its commits since its last deletion, whatever their order.
 * {@code Content-Length}, {@code ETag} and {@code deleted} are those of the commit whose content is current. {@code
 * Content-Type} and each {@code X-Object-Sysmeta-*} come from the newest commit that has them. All other headers come
 * from the commit with the greatest {@code X-Timestamp}, compared as text. A tombstone has only its own metadata.
 *
 * <p>A damaged record costs its one key. Looking that up throws {@link StoreFormatException}, listings leave it out,
 * {@link #damagedKeys} names it, and a commit or a replica's state that is at least as new heals it.
 *
 * <p>It is safe for any number of threads, virtual ones included. Lookups wait for neither syncs nor compaction. An
 * interrupt fails at most the call that it hits. {@link #close} waits for the calls under way, and later ones throw
 * {@link IllegalStateException}. A commit that throws leaves the previous version readable. One that would take an
 * object's metadata past {@link Metadata#MAX_BYTES} throws {@link IllegalArgumentException}; a deletion that wins never
 * does.
 *
 * <p>It needs {@code --add-opens java.base/jdk.internal.misc=ALL-UNNAMED}, or {@code =org.agrona} on the module path.
 */
public final class IndexDb implements Closeable {
    private static final int RECLAIM_BATCH = 256;

    final OpenStore store;

    private final ContentReader contents;

    /** Null in a read-only view. */
    private final @Nullable CommitQueue queue;

    private IndexDb(OpenStore store) {
        this.store = store;
        this.contents = new ContentReader(store);
        this.queue = store.view == null ? new CommitQueue(store.writer(), store.settings.maxInFlightBytes()) : null;
    }

    /** Opens the store in a directory with the default options, creating it if it is not there. */
    public static IndexDb open(Path directory) throws IOException {
        return open(IndexDbOptions.in(directory));
    }

    /**
     * Opens a store, reading the log from its {@linkplain #checkpoint checkpoint} on. Unless it is
     * {@linkplain IndexDbOptions#readOnly read-only}, this drops a torn end, removes temporary files, and upgrades an
     * older format, which earlier releases then refuse.
     *
     * @throws StoreFormatException if the store is too new, or has damage that cannot be pinned on particular keys, for
     *     which there is {@link #salvage}
     * @throws dev.cairn.index.StoreLockedException if it is to be written, and is open for writing already
     * @throws java.nio.file.NoSuchFileException if its content is not at the file path, as when a disk is not mounted
     * @throws java.nio.file.FileSystemException if the file path has the content of another store
     * @throws IllegalArgumentException if the options contradict the stored ones
     */
    public static IndexDb open(IndexDbOptions options) throws IOException {
        StoreSettings settings = options.settings();
        OpenStore store = settings.readOnly() ? StoreOpener.openView(settings) : StoreOpener.openForWriting(settings);
        IndexDb db = new IndexDb(store);
        if (settings.tuning().worksInBackground()) {
            new Upkeep(store, db.contents::recheckKnownDamage).start();
        }
        return db;
    }

    /**
     * Makes a damaged store whole again at the price of what is lost, by copying every intact record to a new log. A
     * key whose newest record is lost falls back to an earlier one or is forgotten, and
     * {@link SalvageResult#rolledBackKeys} names it. No content file is touched, so {@link #audit} the store
     * afterwards. If the store opens and has a replica, {@link #apply} or {@link #syncFrom} repairs it without loss.
     *
     * @throws StoreFormatException if the store is too new, or has lost its whole log or both copies of its options
     * @throws dev.cairn.index.StoreLockedException if the store is open for writing
     * @throws IllegalArgumentException if the options are read-only
     */
    public static SalvageResult salvage(IndexDbOptions options) throws IOException {
        StoreSettings settings = options.settings();
        if (settings.readOnly()) {
            throw new IllegalArgumentException("a salvage cannot be read-only");
        }
        return new SalvageResult(StoreSalvage.run(settings));
    }

    /**
     * Copies a store as it is at one moment during the call, into a directory that {@link #open(Path)} then opens. The
     * store may be in use, in this process or another, and is neither locked nor written. Content is hard-linked where
     * it can be, and otherwise copied and checked. When the call returns the backup is durable; one that was cut short
     * does not open.
     *
     * {@snippet :
     * BackupResult result = IndexDb.backup(IndexDbOptions.in(directory), backupDirectory, damaged::add);
     * }
     *
     * @param source where the store is
     * @param directory one that is empty or does not exist
     * @param listener hears of each damaged key that the backup meets, and copies as it is
     * @throws java.nio.file.DirectoryNotEmptyException if the directory holds anything
     * @throws IOException also if the writer compacts its whole log again and again, faster than it can be read
     */
    public static BackupResult backup(IndexDbOptions source, Path directory, Consumer<AuditFinding> listener)
            throws IOException {
        IndexDbOptions target = IndexDbOptions.in(directory);
        target.tuning = source.tuning;
        return Backup.run(source.settings(), target.settings(), directory, Objects.requireNonNull(listener));
    }

    /**
     * Begins a new version. The result is empty if the stored version is at least as new, which spares the caller an
     * upload that would lose.
     *
     * @param sizeHint the expected size, or -1; it saves copying and may be wrong
     */
    public Optional<TempFile> tempFile(ObjectKey key, long timestamp, long sizeHint) throws IOException {
        Version.checkTimestamp(timestamp);
        StoreWriter writer = store.writer();
        ItemBuffer stored = new ItemBuffer();
        store.locate(key.toKey(), stored);
        return ChangePlan.wins(Version.withoutContent(ItemRecord.IN_FILE, timestamp), stored)
                ? Optional.of(new TempFile(writer, key.toKey(), timestamp, sizeHint))
                : Optional.empty();
    }

    /** Commits what remains in a buffer, as {@link TempFile#commit} does, and returns whether it won. */
    public boolean put(ObjectKey key, long timestamp, Metadata metadata, ByteBuffer content) throws IOException {
        Version.checkTimestamp(timestamp);
        StoreWriter writer = store.writer();
        if (writer.keepsInline(content.remaining())) {
            Version inline = Version.inline(timestamp, content);
            return writer.commit(key.high(), key.low(), key.shard(), inline, metadata.headers, null);
        }
        try (TempFile file = new TempFile(writer, key.toKey(), timestamp, content.remaining())) {
            file.write(content);
            return file.commit(metadata);
        }
    }

    /**
     * Commits the rest of a stream as a new version, as {@link TempFile#commit} does.
     *
     * @param content not read if the stored version is as new; it stays the caller's to close
     * @return whether the content won
     */
    public boolean put(ObjectKey key, long timestamp, Metadata metadata, InputStream content) throws IOException {
        Version.checkTimestamp(timestamp);
        Version incoming = Version.withoutContent(ItemRecord.IN_FILE, timestamp);
        if (change(key, plan -> plan.mergeIfLoses(key.toKey(), incoming, metadata.headers))) {
            return false;
        }
        try (TempFile file = new TempFile(store.writer(), key.toKey(), timestamp, -1)) {
            file.writeAll(content);
            return file.commit(metadata);
        }
    }

    /**
     * Commits a tombstone, also for an unknown key, and returns whether it won. Even one that comes too late to win
     * stops the object from inheriting what was committed before it. Deleting an object works on a full disk.
     */
    public boolean delete(ObjectKey key, long timestamp, Metadata metadata) throws IOException {
        Version.checkTimestamp(timestamp);
        Version tombstone = Version.withoutContent(ItemRecord.TOMBSTONE, timestamp);
        return store.writer()
                .changeThatFrees(() ->
                        committer().commit(key.high(), key.low(), key.shard(), tombstone, metadata.headers, null));
    }

    /**
     * Commits metadata alone. Its {@code Content-Length}, {@code ETag} and {@code deleted} are ignored.
     *
     * @return whether its {@code X-Timestamp} was at least the stored one
     * @throws UnknownKeyException if the key is unknown or deleted
     */
    public boolean updateMetadata(ObjectKey key, Metadata metadata) throws IOException {
        return change(key, plan -> plan.updateMetadata(key.toKey(), metadata.headers, UnknownKeyException::new));
    }

    private boolean change(ObjectKey key, Committer.Planner<Boolean> planner) throws IOException {
        return store.writer().change(() -> committer().change(List.of(key.toKey()), planner));
    }

    /** An empty batch, for committing many changes with one sync, or without waiting. The caller closes it. */
    public CommitBatch newBatch() {
        store.gate.requireOpen();
        return new CommitBatch(store.writer(), Objects.requireNonNull(queue));
    }

    /**
     * Forgets an item and its content, unless its timestamp is greater than the given one, and returns whether it did.
     * A later update of the metadata does not stop it; for a hand-off, {@link #remove(ItemState)} is safer. It works on
     * a full disk.
     */
    public boolean remove(ObjectKey key, long handedOffTimestamp) throws IOException {
        return removeIf(List.of(key.toKey()), item -> item.timestamp() <= handedOffTimestamp) > 0;
    }

    /**
     * Forgets an item and its content if it is still exactly as it was handed off, and returns whether it did. It works
     * on a full disk.
     */
    public boolean remove(ItemState handedOff) throws IOException {
        Key key = handedOff.key().toKey();
        return removeIf(
                        List.of(key),
                        item -> !item.isLost() && ItemState.of(item).equals(handedOff))
                > 0;
    }

    private int removeIf(List<Key> keys, Predicate<ItemBuffer> doomed) throws IOException {
        return store.writer().changeThatFrees(() -> committer().removeIf(keys, doomed));
    }

    private Committer committer() {
        return store.writer().committer;
    }

    /** Forgets the tombstones older than a timestamp, and returns their number. It reads every item. */
    public long reclaimTombstones(long olderThan) throws IOException {
        ItemCursor items = store.allItems();
        List<Key> batch = new ArrayList<>();
        long reclaimed = 0;
        for (boolean more = true; more; ) {
            more = items.advance();
            if (more && isReclaimable(items.item(), olderThan)) {
                batch.add(items.item().key());
            }
            if (!more || batch.size() == RECLAIM_BATCH) {
                reclaimed += removeIf(batch, item -> isReclaimable(item, olderThan));
                batch.clear();
            }
        }
        return reclaimed;
    }

    private static boolean isReclaimable(ItemBuffer item, long olderThan) {
        return item.deleted() && item.timestamp() < olderThan;
    }

    /**
     * The item of a key, which may be a tombstone.
     *
     * @throws StoreFormatException if the key's record is damaged
     */
    public Optional<Item> lookup(ObjectKey key) throws IOException {
        ItemBuffer item = new ItemBuffer();
        return store.lookup(key.high(), key.low(), key.shard(), item) ? Optional.of(toItem(item)) : Optional.empty();
    }

    /**
     * Looks a key up without allocating.
     *
     * @param into receives the item, which may be a tombstone, and is emptied if there is none
     * @return whether the key has an item
     */
    public boolean lookup(ObjectKey key, ItemHolder into) throws IOException {
        return lookup(key.high(), key.low(), key.shard(), into);
    }

    /**
     * Looks up the key with these {@linkplain ObjectKey parts}, without allocating even the key.
     *
     * @param into receives the item, which may be a tombstone, and is emptied if there is none
     * @return whether the key has an item
     * @throws IllegalArgumentException if the shard is not from 0 to 255
     */
    public boolean lookup(long high, long low, int shard, ItemHolder into) throws IOException {
        ObjectKey.checkShard(shard);
        return store.lookup(high, low, shard, into.buffer);
    }

    /**
     * Looks up every key of a batch, without allocating. Each answer is of some moment during the call. A damaged
     * record does not fail the call, but the batch throws when it is asked about that key.
     *
     * @return how many of the keys have an item that can be read
     */
    public int lookup(LookupBatch batch) throws IOException {
        int ticket = store.gate.enter();
        try {
            return batch.lookUpIn(store.catalog);
        } finally {
            store.gate.leave(ticket);
        }
    }

    /** The newest item with the key's hash, whatever its shard; of equally new ones, the lowest shard. */
    public Optional<Item> lookupAnyShard(ObjectKey key) throws IOException {
        ItemBuffer item = new ItemBuffer();
        boolean found = store.gate.inside(() -> store.catalog.findNewestShard(key.toKey(), item));
        return found ? Optional.of(toItem(item)) : Optional.empty();
    }

    /**
     * Opens an object's content, which the caller closes. It is empty for an unknown or deleted key.
     *
     * @throws java.nio.file.NoSuchFileException if the content file has been lost
     * @throws OutdatedViewException if the store is read-only, and its writer has since removed the content file
     */
    public Optional<StoredObject> openObject(ObjectKey key) throws IOException {
        return Optional.ofNullable(contents.open(key.toKey()));
    }

    /** How many of a hash's top bits are its ring partition. */
    public int ringPartPower() {
        return store.layout.ringPartPower();
    }

    /** The ring partition of a key. */
    public long partitionOf(ObjectKey key) {
        return key.high() >>> (Long.SIZE - ringPartPower());
    }

    /**
     * The ring partitions that have any item, be it a tombstone or damaged, in order. It reads no record. The stream
     * needs no closing, and a failure in it is an {@link UncheckedIOException}.
     */
    public LongStream partitions() {
        store.gate.requireOpen();
        return IntStream.range(0, store.catalog.partCount())
                .mapToObj(part -> unchecked(() -> store.gate.inside(() -> store.catalog.occupiedPartitions(part))))
                .flatMapToLong(Arrays::stream);
    }

    /**
     * The items of a ring partition, tombstones included, in key order. The stream reads as it goes and needs no
     * closing: it has each item that is there throughout, and may have those that come or go meanwhile. A failure in it
     * is an {@link UncheckedIOException}.
     */
    public Stream<Item> list(long partition) {
        return store.items(KeyRange.ofPartition(partition, ringPartPower())).stream(this::toItem);
    }

    /**
     * The items from {@code first} to {@code last}, both included, in key order. The stream reads as it goes and needs
     * no closing. A failure in it is an {@link UncheckedIOException}.
     */
    public Stream<Item> list(ObjectKey first, ObjectKey last) {
        Key from = first.toKey();
        Key to = last.toKey();
        boolean all = from.equals(Key.FIRST) && to.equals(Key.LAST);
        return (all ? store.allItems() : store.items(new KeyRange(from, to))).stream(this::toItem);
    }

    private Item toItem(ItemBuffer item) {
        return Item.of(item, store.files);
    }

    /**
     * One page of a range.
     *
     * @param marker the last key of the page before, or null for the first page
     */
    @SuppressWarnings("exports") // A caller can do without the annotation's module.
    public List<Item> list(ObjectKey first, ObjectKey last, @Nullable ObjectKey marker, int limit) throws IOException {
        if (limit < 0) {
            throw new IllegalArgumentException("negative limit " + limit);
        }
        ObjectKey start = marker != null && marker.compareTo(first) > 0 ? marker : first;
        ItemCursor items = store.items(new KeyRange(start.toKey(), last.toKey()));
        Key skipped = marker == null ? null : marker.toKey();
        List<Item> page = new ArrayList<>();
        while (page.size() < limit && items.advanceToSound()) {
            if (!items.item().key().equals(skipped)) {
                page.add(toItem(items.item()));
            }
        }
        return page;
    }

    /**
     * A value that two replicas share if they list the same for a partition; 0 if it is empty. It is kept up to date as
     * items change, so it reads nothing, unless the partition has had a damaged key since the last call.
     */
    public long partitionDigest(long partition) throws IOException {
        return store.digests(partition, ringPartPower()).ofListing();
    }

    /**
     * A value that two replicas share if neither has anything to send the other for a partition; 0 if it is empty.
     * Unlike {@link #partitionDigest} it covers whole {@linkplain ItemState states}, with the sizes and checksums of
     * contents. While the partition has a key that is {@linkplain #damagedKeysSoFar known to be damaged}, it is a new
     * random number each time. It is kept up to date as items change, and so does not itself find damage.
     */
    public long replicaDigest(long partition) throws IOException {
        return store.digests(partition, ringPartPower()).ofStates();
    }

    /**
     * The whole state of a key's item, which may be a tombstone, for a replica to {@link #apply}.
     *
     * @throws StoreFormatException if the key's record is damaged
     */
    public Optional<ItemState> state(ObjectKey key) throws IOException {
        ItemBuffer item = new ItemBuffer();
        return store.lookup(key.high(), key.low(), key.shard(), item)
                ? Optional.of(ItemState.of(item))
                : Optional.empty();
    }

    /**
     * Takes in a replica's state of an item, as if every commit behind it had arrived here too. Two replicas that apply
     * each other's state end up equal, even if they had different contents under one timestamp. If this store has the
     * same version, it reads its own copy, and replaces one that is corrupt or missing.
     *
     * @param content asked only if the state's content is needed here
     * @throws CorruptContentException if what is fetched is not the state's content; nothing has changed
     * @throws IllegalArgumentException if the metadata of both together would be too large
     */
    public ApplyResult apply(ItemState state, ContentSource content) throws IOException {
        return new StateApplier(store, state).apply(Objects.requireNonNull(content));
    }

    /**
     * {@linkplain #apply Applies} every item of another store, in the partitions whose {@linkplain #replicaDigest
     * digests} differ. That repairs the keys that are known to be damaged here, so {@link #audit} first to repair all
     * that can be. The source is not changed, but a read-only one is {@linkplain #refresh refreshed} when its content
     * is outdated.
     *
     * @param listener hears of each item that cannot be brought over, as when it is corrupt in the source
     * @throws IOException if this store cannot be written; what was applied until then stays
     */
    public SyncResult syncFrom(IndexDb source, BiConsumer<ObjectKey, IOException> listener) throws IOException {
        return new StoreSync(source.store, store, listener).run();
    }

    /**
     * Moves a read-only view on to the store's present state. It reads only what has been logged since. In a writable
     * store, which is always current, it does nothing.
     *
     * @return false if the writer has since compacted records that the view would need. The view still works as of an
     *     earlier moment, and only opening the store again gives a newer one.
     */
    public boolean refresh() throws IOException {
        store.gate.requireOpen();
        return store.view == null || store.view.refresh(_ -> {});
    }

    /**
     * Reads every record and all content, and reports the corrupt, the missing and the orphaned. It changes no item and
     * no file of content; what it finds becomes {@linkplain #damagedKeys known damage}.
     */
    public void audit(Consumer<AuditFinding> listener) throws IOException {
        new Audit(store, listener).run();
    }

    /**
     * Deletes the content files that no item has, beside other calls. Files with names that no store gives are left.
     * After a {@link #salvage}, an orphan may be an object's only copy.
     *
     * @param listener hears of each file that has been deleted
     */
    public void removeOrphans(Consumer<Path> listener) throws IOException {
        committer().log().requireUsable();
        new Audit(store, orphan -> listener.accept(orphan.path())).findOrphans(true);
    }

    /**
     * The keys that are known to be damaged, in order. That includes every record that was damaged when the store was
     * opened, so the first call reads as much of the log as neither the opening nor the scrub has. Content that is
     * corrupt or missing is known from when a read or an {@link #audit} meets it. What a writer meets stays known to
     * later writers until it is repaired; a view knows only what it has met itself.
     */
    public List<ObjectKey> damagedKeys() {
        return unchecked(() -> {
            store.scrubber.catchUp();
            return damagedKeysSoFar();
        });
    }

    /** The {@linkplain #damagedKeys damaged keys} that any read or the scrub has met so far. It reads nothing. */
    public List<ObjectKey> damagedKeysSoFar() {
        store.gate.requireOpen();
        return store.catalog.damage.keys().stream().map(ObjectKey::from).toList();
    }

    /**
     * Whether the log has failed, compaction is stuck or space is low, and how many keys are {@linkplain
     * #damagedKeysSoFar known to be damaged}. It is cheap. A view gives what the store's last writer has reported.
     */
    public StoreHealth health() throws IOException {
        return new StoreHealth(store.health());
    }

    /** Frees the log's dead bytes now, beside other calls. The store does so by itself once they outweigh the live. */
    public void compact() throws IOException {
        store.gate.run(() -> store.writer().compactor.compactAll());
    }

    /**
     * Saves the tables now, beside other calls, so that the next opening reads only what is logged from here on. The
     * store does so by itself as the log grows, and when it closes. All commits before the call are durable after it.
     *
     * @throws IOException also if the disk would be left with too little space; the store works as before
     */
    public void checkpoint() throws IOException {
        store.writer().change(() -> {
            store.writer().checkpointer.write();
            return true;
        });
    }

    /** What the store holds. */
    public Counters counters() {
        Catalog catalog = store.catalog;
        ItemCounts counts = unchecked(() -> store.gate.inside(catalog::counts));
        long offHeapBytes = catalog.pool.allocatedBytes();
        return new Counters(
                counts.objects(), counts.tombstones(), catalog.liveBytes(), catalog.deadBytes(), offHeapBytes);
    }

    /**
     * Syncs the log, writes a checkpoint if much has been logged since the last, frees the tables and gives up the
     * lock. Closing again does nothing.
     */
    @Override
    public void close() throws IOException {
        store.close();
    }

    private static <R> R unchecked(ThrowingSupplier<R, IOException> action) {
        try {
            return action.get();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
