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

/** Keeps the tree's IDs on the disk, or without a log nowhere. The database's lock guards it. */
final class IdLog implements Closeable {
    private static final FileHeader FORMAT = new FileHeader("CFDB", 0);

    /** While a file of this name exists, a rebuild is unfinished, and the next opening finishes it. */
    private static final String REBUILDING = "rebuilding";

    private static final int SEGMENT_BYTES = 2 << 20;
    private static final int BATCH_BYTES = 1 << 20;
    private static final int SLACK_RECORDS = 1000;

    private final ItemTree tree;
    private @Nullable RecordLog log;
    private RecordBatch batch = new RecordBatch();
    private long recordCount;
    private @Nullable IdRecord lastRecovered;
    private @Nullable Exception stoppedBy;
    private boolean opening = true;

    IdLog(ItemTree tree) {
        this.tree = tree;
    }

    /** Whether a first scan was ever saved whole. */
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
            FORMAT.read(directory.resolve("format"));
        } else if (!Files.exists(files.directory().resolve("manifest"))) {
            disk.createDirectories(files.directory());
            RecordLog.create(files);
        }
        attach(files, true);
    }

    /** Goes on with the same log, which has been moved. */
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

    /** Keeps what is intact of a damaged log; if nothing tells which log it was, it is set aside whole. */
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

    /** The move that the process was making when it died, if any. */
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

    /** Makes a move's intention durable. A failure here has changed nothing. */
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

    /** Until now a failure to log was put up with, so that a database on a full disk can still be read. */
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

    /** Appends every item again and drops what came before. Until the drop, the new records only repeat the old. */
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

    /** The disk has changed and the log may not say so. A later record could then mislead, so there will be none. */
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
