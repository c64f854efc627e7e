package dev.cairn.index.files.internal.idlog;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.StoreFormatException.Problem;
import dev.cairn.index.files.internal.tree.ReservedNames;
import dev.cairn.index.internal.log.FileHeader;
import dev.cairn.index.internal.log.LogFiles;
import dev.cairn.index.internal.log.LogSalvage;
import dev.cairn.index.internal.log.RecordLog;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Creates and salvages the log in a state directory, and keeps the files beside it that record its condition. */
public record IdLogFormat(Disk disk, Path directory) {
    static final int SEGMENT_BYTES = 2 << 20;

    /** The header's one field is the upgrade time. Version 1 has no field, and its records have no fingerprints. */
    private static final FileHeader HEADER = new FileHeader("CFDB", 0, 1);

    /** While a file of this name exists, a rebuild is unfinished, and the next opening finishes it. */
    private static final String REBUILDING = "rebuilding";

    private static final String DAMAGED_LOG = "log.damaged-";

    public LogFiles log() {
        return new LogFiles(disk, directory.resolve("log"));
    }

    private Path file() {
        return directory.resolve(ReservedNames.FORMAT_FILE);
    }

    /**
     * Whether the format file exists, which is written once the first scan is logged to its end. Until then the log may
     * lack items, so an opening must scan. If the file cannot be examined this is true, so that a log which may not be
     * read is never taken for a missing one.
     */
    public boolean isFirstScanSaved() {
        return !Files.notExists(file());
    }

    public boolean hasLog() throws IOException {
        return isFirstScanSaved() || log().exists();
    }

    public boolean isRebuilding() {
        return Files.exists(directory.resolve(REBUILDING));
    }

    /** Whether a damaged log lies beside the current one, where each salvage leaves it. */
    public boolean wasEverSalvaged() throws IOException {
        try (DirectoryStream<Path> damaged = Files.newDirectoryStream(directory, DAMAGED_LOG + "*")) {
            return damaged.iterator().hasNext();
        }
    }

    public void createLog() throws IOException {
        disk.createDirectories(log().directory());
        RecordLog.create(log());
    }

    /** Marks the first scan as saved, in the newest version. */
    public void write(long upgradedEpochNanos) throws IOException {
        HEADER.write(disk, file(), upgradedEpochNanos);
    }

    public boolean needsUpgrade() throws IOException {
        return isFirstScanSaved() && Files.size(file()) < HEADER.sizeBytes();
    }

    /** When the log was last written in version 1, or 0 if it never had that version. */
    long readUpgradeTime() throws IOException {
        if (!isFirstScanSaved()) {
            return 0;
        }
        long stored = HEADER.read(disk, file())[0];
        return needsUpgrade() && Files.isDirectory(log().directory()) ? lastWrittenEpochNanos() : stored;
    }

    private long lastWrittenEpochNanos() throws IOException {
        try (Stream<Path> files = Files.list(log().directory())) {
            long latest = 0;
            for (Path file : files.toList()) {
                latest = Math.max(latest, Files.getLastModifiedTime(file).to(TimeUnit.NANOSECONDS));
            }
            return latest;
        } catch (UncheckedIOException failure) {
            throw failure.getCause();
        }
    }

    /** Keeps the intact records of a damaged log. One that cannot even be identified is set aside for a new log. */
    public void salvage() throws IOException {
        LogFiles files = log();
        HEADER.write(disk, directory.resolve(REBUILDING), 0);
        try {
            if (Files.exists(files.directory()) || LogSalvage.isUnfinished(files)) {
                LogSalvage.run(files, SEGMENT_BYTES, record -> IdRecord.decode(record) != null);
            }
        } catch (StoreFormatException hopeless) {
            if (hopeless.problem() != Problem.DAMAGED) {
                throw hopeless;
            }
            disk.rename(files.directory(), directory.resolve(DAMAGED_LOG + System.currentTimeMillis()));
        }
        if (!wasEverSalvaged()) {
            // There was no log left to set aside, and the next scan must still know that records are lost.
            disk.createDirectories(directory.resolve(DAMAGED_LOG + System.currentTimeMillis()));
        }
        for (String name : List.of(ReservedNames.FORMAT_FILE, REBUILDING)) {
            disk.delete(directory.resolve(name));
            disk.syncDirectory(directory);
        }
    }

    /** The failure to report when an opening finds a rebuild unfinished, and may not write to finish it. */
    public StoreFormatException unfinishedRebuild() {
        return new StoreFormatException(directory.resolve(REBUILDING), Problem.DAMAGED, 0, "a rebuild is unfinished");
    }
}
