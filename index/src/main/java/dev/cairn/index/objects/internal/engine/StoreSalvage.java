package dev.cairn.index.objects.internal.engine;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskOutputStream;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.StoreFormatException.Problem;
import dev.cairn.index.internal.log.LogFiles;
import dev.cairn.index.internal.log.LogSalvage;
import dev.cairn.index.internal.log.RecordBuffer;
import dev.cairn.index.internal.store.StoreDirectory;
import dev.cairn.index.objects.internal.catalog.ItemCursor;
import dev.cairn.index.objects.internal.record.Headers;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.record.Key;
import dev.cairn.index.objects.internal.record.Version;
import dev.cairn.index.objects.internal.settings.StoreLayout;
import dev.cairn.index.objects.internal.settings.StoreSettings;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Gives a store a new log with the intact records, and lists the keys that may have lost their newest state. */
public final class StoreSalvage implements LogSalvage.Owner {
    private final StoreSettings settings;
    private final StoreLayout layout;

    /** The keys whose last record so far is lost. */
    private final Set<Key> rolledBack = new TreeSet<>();

    private long listedCount;

    public record Outcome(long recordCount, Path damagedLog, Path rolledBackList, long rolledBackCount) {}

    private StoreSalvage(StoreSettings settings, StoreLayout layout) {
        this.settings = settings;
        this.layout = layout;
    }

    public static Outcome run(StoreSettings settings) throws IOException {
        try (StoreDirectory directory = StoreLayout.lock(settings, false)) {
            Disk disk = directory.disk();
            StoreSalvage owner = new StoreSalvage(settings, StoreLayout.readOrRestore(settings, disk));
            LogSalvage.Result result = LogSalvage.run(settings.logFiles(disk), settings.segmentBytes(), owner);
            return new Outcome(result.recordCount(), result.damagedLog(), listBeside(result), owner.listedCount);
        } catch (StoreFormatException failure) {
            throw failure.problem() == Problem.DAMAGED ? beyondSalvage(settings, failure) : failure;
        }
    }

    /** A salvage gets past any damage but the loss of both files of options, or of all that identifies the log. */
    private static StoreFormatException beyondSalvage(StoreSettings settings, StoreFormatException cause) {
        String detail = "too little is left for a salvage; restore a backup, or sync a replica into a new store;"
                + " the content files have not been touched";
        StoreFormatException refusal = new StoreFormatException(settings.dbPath(), Problem.DAMAGED, 0, detail);
        refusal.initCause(cause);
        return refusal;
    }

    @Override
    public boolean keeps(RecordBuffer record) {
        boolean sound = ItemRecord.isWellFormed(record) && !ItemRecord.isLost(ItemRecord.storedKind(record.fields()));
        if (sound && !rolledBack.isEmpty()) {
            rolledBack.remove(ItemRecord.key(record.fields()));
        }
        return sound;
    }

    /** Rebuilds a lost removal, or a tombstone without its metadata, so that the object does not come back. */
    @Override
    public byte @Nullable [] replacementFor(ByteBuffer start) {
        Key key = ItemRecord.key(start);
        byte kind = ItemRecord.isLabel(start) ? ItemRecord.kind(start) : 0;
        if (kind == ItemRecord.REMOVAL) {
            rolledBack.remove(key);
        } else {
            rolledBack.add(key);
        }
        return kind == ItemRecord.REMOVAL || kind == ItemRecord.TOMBSTONE
                ? ItemRecord.encode(key, Version.withoutContent(kind, ItemRecord.timestamp(start)), Headers.EMPTY)
                : null;
    }

    @Override
    public void beforeSwitch(LogFiles newLog, LogSalvage.Result result) throws IOException {
        try (FileReplacement list = FileReplacement.replace(newLog.disk(), listBeside(result))) {
            try (OutputStream out = new DiskOutputStream(list, 0)) {
                for (Key key : rolledBack) {
                    list(key, out);
                }
                if (result.doubtfulBefore() != 0) {
                    listOlderThan(result.doubtfulBefore(), newLog, out);
                }
            }
            list.commit();
        }
    }

    private static Path listBeside(LogSalvage.Result result) {
        return result.damagedLog().resolveSibling(result.damagedLog().getFileName() + ".rolled-back");
    }

    private void list(Key key, OutputStream out) throws IOException {
        out.write((key + "\n").getBytes(StandardCharsets.US_ASCII));
        listedCount++;
    }

    /** A record that was lost with its label may have been the newest of any key whose last record comes before it. */
    private void listOlderThan(long location, LogFiles newLog, OutputStream out) throws IOException {
        try (OpenStore salvaged = StoreOpener.openView(settings, layout, newLog)) {
            for (ItemCursor items = salvaged.allItems(); items.advance(); ) {
                ItemBuffer item = items.item();
                if (item.location() < location && !rolledBack.contains(item.key())) {
                    list(item.key(), out);
                }
            }
        }
    }
}
