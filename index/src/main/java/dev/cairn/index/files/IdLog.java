package dev.cairn.index.files;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.internal.log.FileHeader;
import dev.cairn.index.internal.log.LogFiles;
import dev.cairn.index.internal.log.LogSalvage;
import dev.cairn.index.internal.log.RecordBatch;
import dev.cairn.index.internal.log.RecordLog;
import java.io.Closeable;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Records each change to the tree in a log on the disk, so that IDs survive reopening. When no log is open, as with
 * {@link FileDatabaseOption#WITHOUT_ID_LOG}, changes go to the tree alone. The database's lock guards it.
 */
final class IdLog implements Closeable {
    private static final FileHeader FORMAT = new FileHeader("CFDB", 0);

    /** While a file of this name exists, a rebuild is unfinished, and the next opening finishes it. */
    private static final String REBUILDING = "rebuilding";

    private static final int SEGMENT_BYTES = 2 << 20;
    private static final int BATCH_BYTES = 1 << 20;
    /** How many needless records are tolerated in any log, so that a small one is not rewritten all the time. */
    private static final int SLACK_RECORDS = 1000;

    private final ItemTree tree;
    private @Nullable RecordLog log;
    private RecordBatch batch = new RecordBatch();
    private long recordCount;
    private @Nullable IdRecord lastRecovered;
    /** The failure after which the log may be behind the disk, or null if there has been none. */
    private @Nullable Exception stoppedBy;

    private boolean opening = true;

    IdLog(ItemTree tree) {
        this.tree = tree;
    }

    /** Whether the first scan was logged to its end. Until then the log may lack items, so an opening must scan. */
    static boolean isFirstScanSaved(Path directory) {
        return Files.exists(directory.resolve("format"));
    }

    static void markFirstScanSaved(Disk disk, Path directory) throws IOException {
        FORMAT.write(disk, directory.resolve("format"));
    }

    /** Reads the log in a directory into the tree, creating it if need be. */
    void open(Disk disk, Path directory) throws IOException {
        LogFiles files = new LogFiles(disk, directory.resolve("log"));
        if (Files.exists(directory.resolve(REBUILDING))) {
            salvage(disk, directory);
        }
        if (isFirstScanSaved(directory)) {
            FORMAT.read(disk, directory.resolve("format"));
        } else if (!Files.exists(files.directory().resolve("manifest"))) {
            disk.createDirectories(files.directory());
            RecordLog.create(files);
        }
        attach(files, true);
    }

    /**
     * Opens the same log again after the database has moved. The tree is up to date, so nothing is replayed into it.
     */
    void reopen(Disk disk, Path directory) throws IOException {
        attach(new LogFiles(disk, directory.resolve("log")), false);
    }

    private void attach(LogFiles files, boolean replay) throws IOException {
        RecordLog opened = new RecordLog(files, true, SEGMENT_BYTES);
        log = opened;
        recordCount = 0;
        opened.recover((location, payload) -> {
            lastRecovered = IdRecord.decode(payload);
            if (lastRecovered == null) {
                throw opened.damaged(location, "expected the record of an ID");
            }
            if (replay) {
                lastRecovered.applyTo(tree);
            }
            recordCount++;
        });
    }

    /**
     * Keeps the intact records of a damaged log. If the log is too damaged to be identified, its directory is renamed
     * aside and a new log will be started.
     */
    static void salvage(Disk disk, Path directory) throws IOException {
        Path log = directory.resolve("log");
        LogFiles files = new LogFiles(disk, log);
        FORMAT.write(disk, directory.resolve(REBUILDING));
        try {
            if (Files.exists(log) || LogSalvage.isUnfinished(files)) {
                LogSalvage.run(files, SEGMENT_BYTES, record -> IdRecord.decode(record) != null);
            }
        } catch (StoreFormatException hopeless) {
            if (hopeless.problem() != StoreFormatException.Problem.DAMAGED) {
                throw hopeless;
            }
            disk.rename(log, directory.resolve("log.damaged-" + System.currentTimeMillis()));
        }
        for (String name : List.of("format", REBUILDING)) {
            disk.delete(directory.resolve(name));
            disk.syncDirectory(directory);
        }
    }

    /** The move that the last record announces, if it does: the process may have died while making it. */
    @Nullable
    IdRecord unconfirmedMove() {
        return lastRecovered != null && lastRecovered.kind() == IdRecord.WILL_MOVE ? lastRecovered : null;
    }

    /** Changes the tree now, and the log by the next {@link #commit}. */
    void apply(IdRecord change) throws IOException {
        change.applyTo(tree);
        stage(change);
    }

    private void stage(IdRecord change) throws IOException {
        byte[] payload = change.encode();
        batch.add(payload, payload.length);
        recordCount++;
        if (batch.sizeBytes() >= BATCH_BYTES) {
            flush();
        }
    }

    /** Records durably that a move is about to be made. If this fails, neither the tree nor the item has changed. */
    void announceMove(IdRecord move) throws IOException {
        stage(move.withKind(IdRecord.WILL_MOVE));
        append();
    }

    /** Makes the changes so far durable. */
    void commit() throws IOException {
        flush();
        if (log != null && stoppedBy == null && recordCount > 2 * tree.size() + SLACK_RECORDS) {
            checkpoint(log);
        }
    }

    private void flush() throws IOException {
        try {
            append();
        } catch (IOException failure) {
            stopWriting(failure);
            if (!opening) {
                throw failure;
            }
            System.getLogger("dev.cairn")
                    .log(Level.WARNING, "cannot log what has changed, so only reads will work", failure);
        }
    }

    /**
     * Makes a failure to log an error from now on. While opening it is only a warning, so that a database on a full
     * disk can still be read.
     */
    void finishOpening() {
        opening = false;
    }

    private void append() throws IOException {
        RecordBatch full = batch;
        batch = new RecordBatch();
        if (log != null && stoppedBy == null && full.sizeBytes() > 0) {
            log.append(full);
        }
    }

    /**
     * Shortens the log by appending a record for every item and dropping the older segments. A crash before the drop is
     * harmless, because the new records only repeat what the old ones say.
     */
    private void checkpoint(RecordLog current) {
        recordCount = 0;
        try {
            long start = current.roll();
            for (int item = tree.next(tree.root, tree.root);
                    item != ItemCells.NONE;
                    item = tree.next(item, tree.root)) {
                byte[] payload = IdRecord.add(tree.id(item), tree.id(tree.parent(item)), tree.isDirectory(item))
                        .encode();
                batch.add(payload, payload.length);
                recordCount++;
                if (batch.sizeBytes() >= BATCH_BYTES) {
                    append();
                }
            }
            append();
            current.dropBefore(start);
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.WARNING, "cannot shorten the log of IDs", failure);
        }
    }

    /**
     * Refuses all changes until the database is reopened. This is for when the disk has changed and the log may not say
     * so: a later record would then be replayed on the wrong state.
     */
    void stopWriting(Exception cause) {
        stoppedBy = cause;
    }

    void requireWritable() throws IOException {
        if (stoppedBy != null) {
            throw new IOException(
                    "the database takes no changes until it is reopened, after: " + stoppedBy.getMessage(), stoppedBy);
        }
        if (log != null) {
            log.requireUsable();
        }
    }

    boolean isOpen() {
        return log != null;
    }

    @Override
    public void close() throws IOException {
        RecordLog closing = log;
        log = null;
        if (closing != null) {
            closing.close();
        }
    }
}
