package dev.cairn.index.objects.internal.catalog;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.internal.log.Frame;
import dev.cairn.index.internal.log.MappedLog;
import dev.cairn.index.internal.table.Gate;
import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.internal.table.SlotTable;
import dev.cairn.index.objects.internal.health.DamageRegister;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.Key;
import dev.cairn.index.objects.internal.record.KeyRange;
import dev.cairn.index.objects.internal.settings.StoreLayout;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Knows which record of the log is current for each key. Any thread may read. A thread that changes a key must hold the
 * key's lock, and must have {@linkplain #locate located} it. If the store was opened from a checkpoint, any read may
 * first have to load a part.
 */
public final class Catalog {
    public final DamageRegister damage = new DamageRegister();
    public final MappedLog log;
    public final PagePool pool;
    public final StoreLayout layout;
    private final RecordFinder finder;
    private final AtomicReferenceArray<@Nullable CatalogPart> parts;
    private final AtomicLong liveBytes = new AtomicLong();

    /** Set before the catalog is shared, if the store opens from a checkpoint. */
    private @Nullable ColdParts coldParts;

    /** The catalog can be used once each part is {@linkplain #install installed}, or after {@link #loadOnDemand}. */
    public Catalog(MappedLog log, PagePool pool, StoreLayout layout, long seed) {
        this.log = log;
        this.pool = pool;
        this.layout = layout;
        this.finder = new RecordFinder(log, damage, seed);
        this.parts = new AtomicReferenceArray<>(layout.partCount());
    }

    /** Leaves every part cold until it is needed. Until then, its live bytes are estimated. */
    public void loadOnDemand(ColdParts source, long estimatedLiveBytes) {
        coldParts = source;
        liveBytes.set(estimatedLiveBytes);
    }

    /** Makes a part for this catalog, which is not used until it is installed. */
    public CatalogPart newPart(CatalogPart.Tables tables) {
        return new CatalogPart(finder, layout.ringPartPower(), tables);
    }

    /** Puts a part to use, and replaces the estimate of its live bytes with their count. */
    public void install(int number, CatalogPart part, long estimatedBytes) {
        liveBytes.addAndGet(part.counts().liveBytes() - estimatedBytes);
        parts.set(number, part);
    }

    public int partCount() {
        return parts.length();
    }

    public boolean isLoaded(int number) {
        return parts.get(number) != null;
    }

    public CatalogPart loaded(int number) {
        return Objects.requireNonNull(parts.get(number), "a part that is loaded");
    }

    private CatalogPart part(int number) throws IOException {
        load(number);
        return loaded(number);
    }

    CatalogPart partOf(Key key) throws IOException {
        return part(layout.partOf(key.high()));
    }

    public void load(int number) throws IOException {
        if (!isLoaded(number)) {
            Objects.requireNonNull(coldParts).load(number);
        }
    }

    /** Loads every part. From then on the catalog needs neither the checkpoint nor any record that is not current. */
    public void loadAll() throws IOException {
        for (int number = 0; number < partCount(); number++) {
            load(number);
        }
    }

    public boolean isWhollyLoaded() {
        return IntStream.range(0, partCount()).allMatch(this::isLoaded);
    }

    /** A loaded part as it is now. No change may be under way. */
    public FrozenPart freeze(int number, long position) {
        return loaded(number).freeze(position, KeyRange.withPrefix(number, layout.dbPartPower()));
    }

    public long seed() {
        return finder.seed();
    }

    public long hash(long high, long low, int shard) {
        return finder.hash(high, low, shard);
    }

    public long hash(Key key) {
        return finder.hash(key);
    }

    /**
     * Returns whether the key has an item, and throws {@link StoreFormatException} if that is lost. Unlike
     * {@link #locate} it may leave a cold part unloaded, so the caller must not go on to change the key.
     */
    public boolean lookup(long high, long low, int shard, ItemBuffer into) throws IOException {
        CatalogPart part = parts.get(layout.partOf(high));
        boolean found = part != null
                ? finder.locate(part.table, high, low, shard, into)
                : locateInColdPart(new Key(high, low, shard), into);
        return requireSound(found, into);
    }

    private boolean locateInColdPart(Key key, ItemBuffer into) throws IOException {
        return switch (Objects.requireNonNull(coldParts).probe(key, into)) {
            case FOUND -> true;
            case ABSENT -> false;
            case NEEDS_LOADING -> locate(key, into);
        };
    }

    public @Nullable SlotTable tableIfLoaded(long high) {
        CatalogPart part = parts.get(layout.partOf(high));
        return part == null ? null : part.table;
    }

    /** Finds the newest item with a hash, and of equally new ones that of the lowest shard. */
    public boolean findNewestShard(Key key, ItemBuffer into) throws IOException {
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

    public StoreFormatException lost(ItemBuffer item) {
        return log.damaged(
                item.location(), "the record of " + item.key() + " is lost; a newer commit or a replica heals it");
    }

    /** Returns whether the key has an item, which may be {@linkplain ItemBuffer#isLost lost}. */
    public boolean locate(Key key, ItemBuffer into) throws IOException {
        return locate(key.high(), key.low(), key.shard(), into);
    }

    public boolean locate(long high, long low, int shard, ItemBuffer into) throws IOException {
        return finder.locate(part(layout.partOf(high)).table, high, low, shard, into);
    }

    /** Prefetches the slots of some keys, and then their records, so that the cache misses overlap. */
    void prefetch(List<Key> keys, ItemBuffer into) throws IOException {
        long[] locations = new long[keys.size()];
        for (int i = 0; i < locations.length; i++) {
            locations[i] = partOf(keys.get(i)).table.first(hash(keys.get(i)));
        }
        log.prefetch(locations, locations.length, into);
    }

    /** Prefetches only the slots of some keys. It returns what it read, so that the JIT keeps the reads. */
    public long touch(List<Key> keys) throws IOException {
        long seen = 0;
        for (Key key : keys) {
            seen ^= partOf(key).table.touch(hash(key));
        }
        return seen;
    }

    public interface KeyAction {
        void run(Key key) throws IOException;
    }

    /** Visits each key whose record may be in a segment. It reads no record, so it works if the labels are lost. */
    public void forEachKeyIn(long segment, Gate gate, KeyAction action) throws IOException {
        List<Key> some = new ArrayList<>();
        for (Key next = Key.FIRST; next != null; some.clear()) {
            gate.requireOpen();
            next = collectKeys(next, Key.LAST, some);
            for (Key key : some) {
                long[] locations = partOf(key).table.all(hash(key), false);
                if (Arrays.stream(locations).anyMatch(location -> Frame.segmentOf(location) == segment)) {
                    action.run(key);
                }
            }
        }
    }

    public boolean isCurrent(Key key, long location) throws IOException {
        return partOf(key).table.contains(hash(key), location);
    }

    public void publish(RecordFacts before, RecordFacts after) {
        loaded(layout.partOf(after.high)).publish(before, after);
        liveBytes.addAndGet(ItemCounts.bytesInLog(after) - ItemCounts.bytesInLog(before));
    }

    /** Points a key at a copy of its record. */
    public void move(Key key, byte storedKind, long from, long to) {
        loaded(layout.partOf(key.high())).move(key, storedKind, from, to);
    }

    /** Adds the next few keys from {@code first} to {@code last}, in order, and returns where to go on, or null. */
    public @Nullable Key collectKeys(Key first, Key last, List<Key> into) throws IOException {
        int number = layout.partOf(first.high());
        Key next = part(number).order.collect(first, last, into);
        return next != null || number >= layout.partOf(last.high())
                ? next
                : KeyRange.withPrefix(number + 1L, layout.dbPartPower()).first();
    }

    /** The size of the current records. It is too high while a cold part's tail replaces some of that part's items. */
    public long liveBytes() {
        return liveBytes.get();
    }

    public long deadBytes() {
        return Math.max(0, log.sizeBytes() - liveBytes());
    }

    /** The ring partitions that have an item in one part, in order. */
    public long[] occupiedPartitions(int number) throws IOException {
        long[] partitions = part(number).occupiedPartitions();
        Arrays.sort(partitions);
        return partitions;
    }

    public ItemCounts counts() throws IOException {
        ItemCounts sum = new ItemCounts();
        for (int number = 0; number < partCount(); number++) {
            sum.add(
                    isLoaded(number)
                            ? loaded(number).counts()
                            : Objects.requireNonNull(coldParts).counts(number));
        }
        return sum;
    }
}
