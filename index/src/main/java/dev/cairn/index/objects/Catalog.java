package dev.cairn.index.objects;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.internal.log.Frame;
import dev.cairn.index.internal.log.MappedLog;
import dev.cairn.index.internal.log.RecordVisitor;
import dev.cairn.index.internal.log.ReplayStart;
import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.internal.table.SlotTable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Which record of the log is current for each key. Anyone may read; to change a key, one must hold its lock, and have
 * {@linkplain #locate located} it. After an opening from a checkpoint, any read may first have to load a part.
 */
final class Catalog {
    final DamageRegister damage = new DamageRegister();
    final MappedLog log;

    private final PagePool pool;
    private final StoreLayout layout;
    private final RecordFinder finder;
    private final AtomicReferenceArray<@Nullable CatalogPart> parts;
    private final @Nullable PartLoader loader;
    private final ReplayStart start;
    private final AtomicLong liveBytes = new AtomicLong();
    private volatile boolean badCheckpoint;

    /** A way to have a log visited from some point to its end. */
    interface Source {
        void replay(ReplayStart start, RecordVisitor visitor) throws IOException;
    }

    /** The catalog can be used after {@link #recover}. The checkpoint must stay open as long. */
    Catalog(MappedLog log, PagePool pool, StoreLayout layout, @Nullable Checkpoint checkpoint) {
        this.log = log;
        this.pool = pool;
        this.layout = layout;
        long seed = checkpoint == null ? ThreadLocalRandom.current().nextLong() : checkpoint.seed();
        this.finder = new RecordFinder(log, damage, seed);
        this.parts = new AtomicReferenceArray<>(layout.partCount());
        this.start = checkpoint == null ? ReplayStart.WHOLE_LOG : checkpoint.start();
        this.loader = checkpoint == null ? null : new PartLoader(this, finder, layout, pool, checkpoint);
    }

    /** Reads as much of the log as the checkpoint does not cover. */
    void recover(Source source) throws IOException {
        if (loader != null) {
            loader.readTail(source);
            for (int number = 0; number < partCount(); number++) {
                liveBytes.addAndGet(loader.mostLiveBytes(number));
            }
            loader.loadDamaged();
            return;
        }
        List<Replay.Target> targets = new ArrayList<>();
        while (targets.size() < partCount()) {
            targets.add(new Replay.Target(emptyPart(), Long.MAX_VALUE));
        }
        Replay.run(log, layout, pool, targets, visitor -> source.replay(start, visitor));
        for (int number = 0; number < partCount(); number++) {
            install(number, targets.get(number).part(), 0);
        }
    }

    /** The first record that the opening read, or 0 if it read them all. */
    long replayedFrom() {
        return start.from();
    }

    CatalogPart emptyPart() {
        return new CatalogPart(finder, layout.ringPartPower(), CatalogPart.Tables.empty(pool));
    }

    /** Puts a part to use, in the place of an estimate of its live bytes. */
    void install(int number, CatalogPart part, long estimatedBytes) {
        liveBytes.addAndGet(part.counts().liveBytes - estimatedBytes);
        parts.set(number, part);
    }

    void noteBadCheckpoint() {
        badCheckpoint = true;
    }

    /** Whether the checkpoint that the store was opened from has turned out to be damaged. */
    boolean hasMetBadCheckpoint() {
        return badCheckpoint;
    }

    int partCount() {
        return parts.length();
    }

    @Nullable
    CatalogPart ifLoaded(int number) {
        return parts.get(number);
    }

    CatalogPart loaded(int number) {
        return Objects.requireNonNull(parts.get(number), "a part that is loaded");
    }

    CatalogPart part(int number) throws IOException {
        CatalogPart part = parts.get(number);
        return part != null ? part : Objects.requireNonNull(loader).load(number);
    }

    CatalogPart partOf(Key key) throws IOException {
        return part(layout.partOf(key.high()));
    }

    void load(int number) throws IOException {
        part(number);
    }

    /** From then on the catalog needs neither the checkpoint nor any record that is not current. */
    void loadAll() throws IOException {
        for (int number = 0; number < partCount(); number++) {
            load(number);
        }
    }

    boolean isWhollyLoaded() {
        return IntStream.range(0, partCount()).allMatch(number -> parts.get(number) != null);
    }

    /** A loaded part as it is now. No change may be under way. */
    FrozenPart freeze(int number, long position) {
        return loaded(number).freeze(position, KeyRange.withPrefix(number, layout.dbPartPower()));
    }

    long seed() {
        return finder.seed();
    }

    long hash(long high, long low, int shard) {
        return finder.hash(high, low, shard);
    }

    private long hash(Key key) {
        return finder.hash(key);
    }

    /**
     * Returns whether the key has an item, and throws {@link StoreFormatException} if that is lost. Unlike
     * {@link #locate} it may leave a cold part unloaded, so the caller must not go on to change the key.
     */
    boolean lookup(long high, long low, int shard, ItemBuffer into) throws IOException {
        CatalogPart part = parts.get(layout.partOf(high));
        return requireSound(
                part != null
                        ? finder.locate(part.table, high, low, shard, into)
                        : locateInColdPart(new Key(high, low, shard), into),
                into);
    }

    private boolean locateInColdPart(Key key, ItemBuffer into) throws IOException {
        return switch (Objects.requireNonNull(loader).probe(key, into)) {
            case FOUND -> true;
            case ABSENT -> false;
            case NEEDS_LOADING -> locate(key, into);
        };
    }

    @Nullable
    SlotTable tableIfLoaded(long high) {
        CatalogPart part = parts.get(layout.partOf(high));
        return part == null ? null : part.table;
    }

    /** Finds the newest item with a hash, and of equally new ones that of the lowest shard. */
    boolean findNewestShard(Key key, ItemBuffer into) throws IOException {
        return requireSound(finder.locateAmong(partOf(key).table, key.high(), key.low(), 0, true, into), into);
    }

    private boolean requireSound(boolean found, ItemBuffer item) throws StoreFormatException {
        if (found && item.isLost()) {
            StoreFormatException lost = lost(item);
            item.clear();
            throw lost;
        }
        return found;
    }

    StoreFormatException lost(ItemBuffer item) {
        return log.damaged(
                item.location(), "the record of " + item.key() + " is lost; a newer commit or a replica heals it");
    }

    /** Returns whether the key has an item, which may be {@linkplain ItemBuffer#isLost lost}. */
    boolean locate(Key key, ItemBuffer into) throws IOException {
        return locate(key.high(), key.low(), key.shard(), into);
    }

    boolean locate(long high, long low, int shard, ItemBuffer into) throws IOException {
        return finder.locate(part(layout.partOf(high)).table, high, low, shard, into);
    }

    /** Readies some keys for {@link #locate}, all slots and then all records, so that their misses in the cache overlap. */
    void prefetch(List<Key> keys, ItemBuffer into) throws IOException {
        long[] locations = new long[keys.size()];
        for (int i = 0; i < locations.length; i++) {
            locations[i] = partOf(keys.get(i)).table.first(hash(keys.get(i)));
        }
        log.prefetch(locations, locations.length, into);
    }

    /** The same for keys that mostly have no record yet. It returns what it read, so that the JIT keeps the reads. */
    long touch(List<Key> keys) throws IOException {
        long seen = 0;
        for (Key key : keys) {
            seen ^= partOf(key).table.touch(hash(key));
        }
        return seen;
    }

    /** Whether the table may have the key in a segment. It reads no record. */
    boolean mayBeIn(long segment, Key key) throws IOException {
        return Arrays.stream(partOf(key).table.all(hash(key), false))
                .anyMatch(location -> Frame.segmentOf(location) == segment);
    }

    boolean isCurrent(Key key, long location) throws IOException {
        return partOf(key).table.contains(hash(key), location);
    }

    /** Makes a record current in the place of another. */
    void publish(RecordFacts before, RecordFacts after) {
        loaded(layout.partOf(after.high)).publish(before, after);
        liveBytes.addAndGet(ItemCounts.bytesInLog(after) - ItemCounts.bytesInLog(before));
    }

    /** Points a key at a copy of its record. */
    void move(Key key, byte storedKind, long from, long to) {
        loaded(layout.partOf(key.high())).move(key, storedKind, from, to);
    }

    /** Adds the next few keys from {@code first} to {@code last}, in order, and returns where to go on, or null. */
    @Nullable
    Key collectKeys(Key first, Key last, List<Key> into) throws IOException {
        int number = layout.partOf(first.high());
        Key next = part(number).order.collect(first, last, into);
        return next != null || number >= layout.partOf(last.high())
                ? next
                : KeyRange.withPrefix(number + 1L, layout.dbPartPower()).first();
    }

    /** Too high while a part is cold and its tail replaces some of its items. */
    long liveBytes() {
        return liveBytes.get();
    }

    long deadBytes() {
        return Math.max(0, log.sizeBytes() - liveBytes());
    }

    long offHeapBytes() {
        return pool.allocatedBytes();
    }

    ItemCounts counts() throws IOException {
        ItemCounts sum = new ItemCounts();
        for (int number = 0; number < partCount(); number++) {
            CatalogPart part = parts.get(number);
            sum = sum.plus(
                    part != null
                            ? part.counts()
                            : Objects.requireNonNull(loader).counts(number));
        }
        return sum;
    }
}
