package dev.cairn.index.objects.internal.checkpoint;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.catalog.CatalogPart;
import dev.cairn.index.objects.internal.catalog.ColdParts;
import dev.cairn.index.objects.internal.catalog.ItemCounts;
import dev.cairn.index.objects.internal.catalog.PendingChanges;
import dev.cairn.index.objects.internal.catalog.RecordFacts;
import dev.cairn.index.objects.internal.catalog.Replay;
import dev.cairn.index.objects.internal.checkpoint.CheckpointFormat.PartSummary;
import dev.cairn.index.objects.internal.health.DamageRegister.Place;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.Key;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Loads each part of a catalog from a checkpoint when it is first needed, and applies the part's share of the log's
 * tail. If the checkpoint turns out to be damaged, the parts that are still cold are built from the log. So no segment
 * may be dropped until all are loaded.
 */
public final class PartLoader implements ColdParts {
    /** About how many items a page of slots has. */
    private static final int ITEMS_PER_PAGE = 2500;

    private final Catalog catalog;
    private final Checkpoint checkpoint;
    private final int[] probeCounts;
    private final PendingChanges[] tails;
    private int coldCount;

    /** Damage that stopped a rebuilding. Another attempt would only read the whole log and fail again. */
    private @Nullable StoreFormatException hopeless;

    private PartLoader(Catalog catalog, Checkpoint checkpoint, PendingChanges[] tails) {
        this.catalog = catalog;
        this.checkpoint = checkpoint;
        this.tails = tails;
        this.coldCount = tails.length;
        this.probeCounts = new int[coldCount];
    }

    /** Has an empty catalog take its parts from a checkpoint, which must stay open, and from the log after that. */
    public static void attach(Catalog catalog, Checkpoint checkpoint) throws IOException {
        PartLoader loader = new PartLoader(catalog, checkpoint, TailReader.read(catalog, checkpoint));
        long mostLiveBytes = 0;
        for (int part = 0; part < catalog.partCount(); part++) {
            mostLiveBytes += loader.mostLiveBytes(part);
        }
        catalog.loadOnDemand(loader, mostLiveBytes);
        loader.loadDamaged();
    }

    /** Loads the parts that have had damage, so that it is known from the start. */
    private void loadDamaged() throws IOException {
        for (int part = 0; part < tails.length; part++) {
            PartSummary saved = checkpoint.summary(part);
            if (saved.lostKeyCount() > 0 || saved.miscounted() || tails[part].hasLostItem()) {
                load(part);
            }
        }
    }

    /** How much of the log a cold part's items take at most, since its tail may replace some. */
    private long mostLiveBytes(int part) {
        return checkpoint.summary(part).counts().liveBytes() + tails[part].recordBytes();
    }

    /** The checkpoint has the counts of a part that has no tail. */
    @Override
    public synchronized ItemCounts counts(int part) throws IOException {
        if (!catalog.isLoaded(part) && tails[part].size() == 0) {
            return checkpoint.summary(part).counts();
        }
        load(part);
        return catalog.loaded(part).counts();
    }

    /** Reads one page. It gives up on anything unusual, and once a part's probes have cost as much as its loading. */
    @Override
    public synchronized Answer probe(Key key, ItemBuffer into) {
        int part = catalog.layout.partOf(key.high());
        ItemCounts saved = checkpoint.summary(part).counts();
        long worthwhile = 1 + (saved.objects() + saved.tombstones()) / ITEMS_PER_PAGE;
        if (catalog.isLoaded(part) || probeCounts[part]++ >= worthwhile) {
            return Answer.NEEDS_LOADING;
        }
        try {
            return readFirst(locationsOf(key, part), key, into);
        } catch (IOException damaged) {
            return Answer.NEEDS_LOADING;
        }
    }

    private long[] locationsOf(Key key, int part) throws IOException {
        int index = tails[part].lastIndexOf(key);
        if (index < 0) {
            return checkpoint.probe(part, catalog.hash(key));
        }
        RecordFacts latest = new RecordFacts();
        tails[part].get(index, latest);
        return latest.isItem() ? new long[] {latest.location()} : new long[0];
    }

    private Answer readFirst(long[] locations, Key key, ItemBuffer into) {
        into.clear();
        if (locations.length == 0) {
            return Answer.ABSENT;
        }
        return into.readIfSound(catalog.log, locations[0], key.high(), key.low()) ? Answer.FOUND : Answer.NEEDS_LOADING;
    }

    @Override
    public synchronized void load(int number) throws IOException {
        if (catalog.isLoaded(number)) {
            return;
        }
        Checkpoint.SavedPart saved;
        try {
            saved = checkpoint.load(number, catalog.pool);
        } catch (IOException damaged) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "replaying the whole log", damaged);
            rebuildColdParts();
            return;
        }
        CatalogPart part = catalog.newPart(saved.tables());
        ItemBuffer item = new ItemBuffer();
        // Each damaged record is read again, since an operator may have restored its segment.
        for (Key key : saved.lostKeys()) {
            if (part.locate(key, item) && item.isLost()) {
                catalog.damage.note(key, Place.RECORD);
            }
        }
        bringUpToDate(number, part);
    }

    private void rebuildColdParts() throws IOException {
        if (hopeless != null) {
            throw hopeless;
        }
        long[] ends = new long[tails.length];
        Arrays.setAll(ends, i -> catalog.isLoaded(i) ? 0 : checkpoint.summary(i).position());
        long end = checkpoint.start().durableEnd();
        List<CatalogPart> rebuilt;
        try {
            rebuilt = Replay.run(catalog, ends, visitor -> catalog.log.replayBefore(end, visitor));
        } catch (StoreFormatException damaged) {
            hopeless = damaged;
            throw damaged;
        }
        checkpoint.noteDamaged();
        for (int number = 0; number < tails.length; number++) {
            if (!catalog.isLoaded(number)) {
                bringUpToDate(number, rebuilt.get(number));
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
