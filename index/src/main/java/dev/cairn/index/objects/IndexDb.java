package dev.cairn.index.objects;

import dev.cairn.core.internal.io.DirectoryLock;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.internal.log.LogSalvage;
import dev.cairn.index.internal.table.Hashing;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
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
 * <p>It is safe for any number of threads, virtual ones included. Lookups wait for neither syncs nor compaction. An
 * interrupt fails at most the call that it hits. {@link #close} waits for the calls under way, and later ones throw {@link
 * IllegalStateException}. A commit that throws leaves the previous version readable; one whose metadata, merged
 * with what is stored, would pass {@link Metadata#MAX_BYTES} throws {@link IllegalArgumentException}.
 *
 * <p>It needs {@code --add-opens java.base/jdk.internal.misc=ALL-UNNAMED}, or {@code =org.agrona} on the module path.
 */
public final class IndexDb implements Closeable {
    private static final int RECLAIM_BATCH = 256;

    private final OpenStore store;

    private IndexDb(OpenStore store) {
        this.store = store;
    }

    /** Opens the store in a directory with the default options, creating it if it is not there. */
    public static IndexDb open(Path directory) throws IOException {
        return open(IndexDbOptions.in(directory));
    }

    /**
     * Opens a store, reading its whole log. It drops a torn end, and removes temporary files.
     *
     * @throws StoreFormatException if the log is damaged before its end, for which there is {@link #salvage}, or too new
     * @throws dev.cairn.index.StoreLockedException if it is open already
     * @throws java.nio.file.NoSuchFileException if its content is not at the file path, as when a disk is not mounted
     * @throws IllegalArgumentException if the options contradict the stored ones
     */
    public static IndexDb open(IndexDbOptions options) throws IOException {
        return new IndexDb(OpenStore.open(options));
    }

    /**
     * Makes a damaged store open again, by copying every intact record to a new log. An object whose record is lost falls
     * back to any earlier one, or is forgotten; no content file is touched, so {@link #audit} the store afterwards.
     */
    @SuppressWarnings("try") // The lock is only held.
    public static SalvageResult salvage(IndexDbOptions options) throws IOException {
        try (DirectoryLock lock = StoreLayout.lock(options, false)) {
            StoreLayout.read(options);
            LogSalvage.Result result =
                    LogSalvage.run(StoreLayout.log(options), options.segmentBytes, ItemRecord::isWellFormed);
            return new SalvageResult(result.recordCount(), result.damagedLog());
        }
    }

    /**
     * Begins a new version. It is empty if the stored timestamp is as new, so that nobody uploads in vain.
     *
     * @param sizeHint the expected size, or -1; it saves copying and may be wrong
     */
    public Optional<TempFile> tempFile(ObjectKey key, long timestamp, long sizeHint) throws IOException {
        checkTimestamp(timestamp);
        ItemHolder stored = new ItemHolder();
        return lookup(key, stored) && stored.timestamp() >= timestamp
                ? Optional.empty()
                : Optional.of(new TempFile(store, key, timestamp, sizeHint));
    }

    /** Commits what remains in a buffer, as {@link TempFile#commit} does, and returns whether it won. */
    public boolean put(ObjectKey key, long timestamp, Metadata metadata, ByteBuffer content) throws IOException {
        checkTimestamp(timestamp);
        try (TempFile file = new TempFile(store, key, timestamp, content.remaining())) {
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
        checkTimestamp(timestamp);
        if (store.change(() -> store.committer.mergeIfLoses(key, timestamp, metadata))) {
            return false;
        }
        try (TempFile file = new TempFile(store, key, timestamp, -1)) {
            content.transferTo(Channels.newOutputStream(file));
            return file.commit(metadata);
        }
    }

    /** Commits a tombstone, also for an unknown key, and returns whether it won. The metadata is merged either way. */
    public boolean delete(ObjectKey key, long timestamp, Metadata metadata) throws IOException {
        checkTimestamp(timestamp);
        var tombstone = ItemRecord.Version.withoutContent(ItemRecord.TOMBSTONE, timestamp);
        return store.change(() -> store.committer.commit(key, tombstone, metadata, null));
    }

    /**
     * {@linkplain Metadata#merge Merges} metadata, but for its {@code Content-Length} and {@code ETag}, into an object's.
     *
     * @return whether its {@code X-Timestamp} was at least the stored one
     * @throws UnknownKeyException if the key is unknown or deleted
     */
    public boolean updateMetadata(ObjectKey key, Metadata metadata) throws IOException {
        return store.change(() -> store.committer.commitMetadata(key, metadata));
    }

    /** Forgets an item and its content, as after a hand-off, unless it is newer than that. Returns whether it did. */
    public boolean remove(ObjectKey key, long handedOffTimestamp) throws IOException {
        return store.change(
                        () -> store.committer.removeIf(List.of(key), item -> item.timestamp() <= handedOffTimestamp))
                > 0;
    }

    /** Forgets the tombstones older than a timestamp, and returns their number. It reads every item. */
    public long reclaimTombstones(long olderThan) throws IOException {
        Listing items = new Listing(store, ObjectKey.FIRST, ObjectKey.LAST);
        List<ObjectKey> batch = new ArrayList<>();
        long reclaimed = 0;
        for (boolean more = true; more; ) {
            more = items.advance();
            if (more && isReclaimable(items.holder(), olderThan)) {
                batch.add(items.holder().key());
            }
            if (!more || batch.size() == RECLAIM_BATCH) {
                reclaimed +=
                        store.change(() -> store.committer.removeIf(batch, item -> isReclaimable(item, olderThan)));
                batch.clear();
            }
        }
        return reclaimed;
    }

    private static boolean isReclaimable(ItemHolder item, long olderThan) {
        return item.deleted() && item.timestamp() < olderThan;
    }

    /** The item of a key, which may be a tombstone. */
    public Optional<Item> lookup(ObjectKey key) throws IOException {
        ItemHolder holder = new ItemHolder();
        return lookup(key, holder) ? Optional.of(store.toItem(holder)) : Optional.empty();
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
        int ticket = store.gate.enter();
        try {
            return store.catalog.find(high, low, shard, into);
        } finally {
            store.gate.leave(ticket);
        }
    }

    /** The newest item with the key's hash, whatever its shard; of equally new ones, the lowest shard. */
    public Optional<Item> lookupAnyShard(ObjectKey key) throws IOException {
        ItemHolder holder = new ItemHolder();
        boolean found = store.inside(() -> store.catalog.findAmong(key.high(), key.low(), 0, true, holder));
        return found ? Optional.of(store.toItem(holder)) : Optional.empty();
    }

    /**
     * Opens an object's content, which the caller closes. It is empty for an unknown or deleted key.
     *
     * @throws java.nio.file.NoSuchFileException if the content file has been lost
     */
    public Optional<StoredObject> openObject(ObjectKey key) throws IOException {
        return Optional.ofNullable(store.openObject(key));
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
     * The items of a ring partition, tombstones included, in key order. The stream reads as it goes and needs no closing:
     * it has each item that is there throughout, and may have those that come or go meanwhile. A failure in it is an
     * {@link UncheckedIOException}.
     */
    public Stream<Item> list(long partition) {
        return stream(listing(partition));
    }

    /**
     * The items from {@code first} to {@code last}, both included, in key order. The stream reads as it goes and needs no
     * closing. A failure in it is an {@link UncheckedIOException}.
     */
    public Stream<Item> list(ObjectKey first, ObjectKey last) {
        return stream(new Listing(store, first, last));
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
        Listing items = new Listing(store, marker != null && marker.compareTo(first) > 0 ? marker : first, last);
        List<Item> page = new ArrayList<>();
        for (Item item; page.size() < limit && (item = items.next()) != null; ) {
            if (!item.key().equals(marker)) {
                page.add(item);
            }
        }
        return page;
    }

    /** A value that two replicas share if they list the same for a partition; 0 if it is empty. It reads the partition. */
    public long partitionDigest(long partition) throws IOException {
        long digest = 0;
        for (Listing items = listing(partition); items.advance(); ) {
            ItemHolder item = items.holder();
            long hash = 1;
            for (long word : new long[] {
                item.key().high(),
                item.key().low(),
                item.shard(),
                item.timestamp(),
                item.deleted() ? 1 : 0,
                item.metahash()
            }) {
                hash = Hashing.mix(hash, word);
            }
            digest += hash;
        }
        return digest;
    }

    private Listing listing(long partition) {
        if (partition >>> ringPartPower() != 0) {
            throw new IllegalArgumentException(
                    "a partition is from 0 to " + ((1L << ringPartPower()) - 1) + ", not " + partition);
        }
        long first = partition << (Long.SIZE - ringPartPower());
        return new Listing(
                store, new ObjectKey(first, 0, 0), new ObjectKey(first | (-1L >>> ringPartPower()), -1, 255));
    }

    private static Stream<Item> stream(Listing items) {
        return StreamSupport.stream(items, false);
    }

    /** Reads every content file, and reports the corrupt, the missing and the orphaned. It changes nothing. */
    public void audit(Consumer<AuditFinding> listener) throws IOException {
        new Audit(store, Objects.requireNonNull(listener)).run();
    }

    /** Frees the log's dead bytes now, beside other calls. The store does so by itself once they outweigh the live. */
    public void compact() throws IOException {
        store.inside(() -> {
            store.compactor.compactAll();
            return true;
        });
    }

    /** What the store holds. */
    public Counters counters() {
        store.gate.requireOpen();
        return store.catalog.counters();
    }

    /** Syncs the log, frees the tables and gives up the lock. Closing again does nothing. */
    @Override
    public void close() throws IOException {
        store.close();
    }

    private static void checkTimestamp(long timestamp) {
        if (timestamp <= 0) {
            throw new IllegalArgumentException("a timestamp must be positive, not " + timestamp);
        }
    }
}
