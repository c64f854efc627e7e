package dev.cairn.index.objects;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.objects.CheckpointFormat.PartSummary;
import dev.cairn.index.objects.DamageRegister.Place;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Loads each part of a catalog from a checkpoint when it is first needed, and applies the part's share of the log's
 * tail. Until then the part is <i>cold</i>, and nothing can change it. If the checkpoint turns out to be damaged, the
 * parts that are still cold are built from the log. So no segment may be dropped until all are loaded.
 */
final class PartLoader {
    /** About how many items a page of slots has. */
    private static final int ITEMS_PER_PAGE = 2500;

    private final Catalog catalog;
    private final RecordFinder finder;
    private final StoreLayout layout;
    private final PagePool pool;
    private final Checkpoint checkpoint;
    private final int[] probeCounts;
    private final ReentrantLock lock = new ReentrantLock();
    private PendingChanges[] tails = {};
    private int coldCount;

    /** Damage in the log that stopped a rebuilding, and would only stop another. */
    private @Nullable StoreFormatException hopeless;

    /** What a lookup in a cold part found out. */
    enum Answer {
        FOUND,
        ABSENT,
        NEEDS_LOADING
    }

    PartLoader(Catalog catalog, RecordFinder finder, StoreLayout layout, PagePool pool, Checkpoint checkpoint) {
        this.catalog = catalog;
        this.finder = finder;
        this.layout = layout;
        this.pool = pool;
        this.checkpoint = checkpoint;
        this.coldCount = layout.partCount();
        this.probeCounts = new int[coldCount];
    }

    /** Reads the records that came after the checkpoint. It is the first call. */
    void readTail(Catalog.Source source) throws IOException {
        tails = new TailReader(finder.log(), layout, pool, checkpoint).read(source);
    }

    /** Loads the parts that have had damage, so that it is known from the start. */
    void loadDamaged() throws IOException {
        for (int part = 0; part < tails.length; part++) {
            PartSummary saved = checkpoint.summary(part);
            if (saved.lostKeyCount() > 0 || saved.miscounted() || tails[part].hasLostItem()) {
                load(part);
            }
        }
    }

    /** How much of the log a cold part's items take at most, since its tail may replace some. */
    long mostLiveBytes(int part) {
        return checkpoint.summary(part).counts().liveBytes + tails[part].recordBytes();
    }

    /** The counts of a part. They need no loading if it has no tail. */
    ItemCounts counts(int part) throws IOException {
        lock.lock();
        try {
            boolean saved = catalog.ifLoaded(part) == null && tails[part].size() == 0;
            return saved ? checkpoint.summary(part).counts() : load(part).counts();
        } finally {
            lock.unlock();
        }
    }

    /**
     * Looks a key up by reading one page of the checkpoint. It gives up on anything unusual, and once the lookups in a part
     * have read as much as loading its slots would.
     */
    Answer probe(Key key, ItemBuffer into) {
        int part = layout.partOf(key.high());
        lock.lock();
        try {
            ItemCounts saved = checkpoint.summary(part).counts();
            long worthwhile = 1 + (saved.objects + saved.tombstones) / ITEMS_PER_PAGE;
            return catalog.ifLoaded(part) == null && probeCounts[part]++ < worthwhile
                    ? readFirst(locationsOf(key, part), key, into)
                    : Answer.NEEDS_LOADING;
        } catch (IOException damaged) {
            return Answer.NEEDS_LOADING;
        } finally {
            lock.unlock();
        }
    }

    private long[] locationsOf(Key key, int part) throws IOException {
        int index = tails[part].lastIndexOf(key);
        if (index < 0) {
            return checkpoint.probe(part, finder.hash(key));
        }
        RecordFacts latest = new RecordFacts();
        tails[part].get(index, latest);
        return latest.isItem() ? new long[] {latest.location} : new long[0];
    }

    private Answer readFirst(long[] locations, Key key, ItemBuffer into) {
        into.clear();
        if (locations.length == 0) {
            return Answer.ABSENT;
        }
        return into.readIfSound(finder.log(), locations[0], key.high(), key.low())
                ? Answer.FOUND
                : Answer.NEEDS_LOADING;
    }

    CatalogPart load(int part) throws IOException {
        lock.lock();
        try {
            if (catalog.ifLoaded(part) == null) {
                loadOrRebuild(part);
            }
            return catalog.loaded(part);
        } finally {
            lock.unlock();
        }
    }

    private void loadOrRebuild(int number) throws IOException {
        Checkpoint.SavedPart saved;
        try {
            saved = checkpoint.load(number, pool);
        } catch (IOException damaged) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "replaying the whole log", damaged);
            rebuildColdParts();
            return;
        }
        CatalogPart part = new CatalogPart(finder, layout.ringPartPower(), saved.tables());
        ItemBuffer item = new ItemBuffer();
        // Each is read again, since an operator may have put the damaged file right.
        for (Key key : saved.lostKeys()) {
            if (part.locate(key, item) && item.isLost()) {
                finder.damage().note(key, Place.RECORD);
            }
        }
        bringUpToDate(number, part);
    }

    private void rebuildColdParts() throws IOException {
        if (hopeless != null) {
            throw hopeless;
        }
        List<Replay.Target> targets = new ArrayList<>();
        for (int number = 0; number < tails.length; number++) {
            CatalogPart loaded = catalog.ifLoaded(number);
            long position = checkpoint.summary(number).position();
            targets.add(
                    loaded == null ? new Replay.Target(catalog.emptyPart(), position) : new Replay.Target(loaded, 0));
        }
        long end = checkpoint.start().durableEnd();
        try {
            Replay.run(
                    finder.log(), layout, pool, targets, visitor -> finder.log().replayBefore(end, visitor));
        } catch (StoreFormatException damaged) {
            hopeless = damaged;
            throw damaged;
        }
        catalog.noteBadCheckpoint();
        for (int number = 0; number < tails.length; number++) {
            if (catalog.ifLoaded(number) == null) {
                bringUpToDate(number, targets.get(number).part());
            }
        }
    }

    private void bringUpToDate(int number, CatalogPart part) throws IOException {
        part.apply(tails[number]);
        part.recountIfMiscounted();
        catalog.install(number, part, mostLiveBytes(number));
        tails[number].clear();
        if (--coldCount == 0) {
            // A checkpoint that has been replaced takes up its space for as long as it is open.
            checkpoint.close();
        }
    }
}
