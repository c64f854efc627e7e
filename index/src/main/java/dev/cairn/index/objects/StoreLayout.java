package dev.cairn.index.objects;

import dev.cairn.core.internal.io.DirectoryLock;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.StoreFormatException.Problem;
import dev.cairn.index.StoreLockedException;
import dev.cairn.index.internal.log.FileHeader;
import dev.cairn.index.internal.log.LogFiles;
import dev.cairn.index.internal.log.RecordLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is fixed when a store is created. Its file is written last, so a store exists exactly when that does. */
record StoreLayout(long storeId, int ringPartPower, int dbPartPower, int subdirs) {
    private static final FileHeader HEADER = new FileHeader("CIDB", 4);

    static Path file(IndexDbOptions options) {
        return options.dbPath.resolve("options");
    }

    static LogFiles log(IndexDbOptions options) {
        return new LogFiles(options.disk, options.dbPath.toAbsolutePath().resolve("log"));
    }

    static DirectoryLock lock(IndexDbOptions options, boolean mayCreate) throws IOException {
        if (!Files.exists(file(options))) {
            if (!mayCreate) {
                throw new NoSuchFileException(options.dbPath.toString(), null, "there is no store here");
            }
            fresh(options); // Options that make no sense are refused before anything is made.
            options.disk.createDirectories(options.dbPath);
        }
        DirectoryLock lock = DirectoryLock.tryAcquire(options.dbPath);
        if (lock == null) {
            throw new StoreLockedException(options.dbPath);
        }
        return lock;
    }

    /** Called with the lock held. */
    static StoreLayout readOrCreate(IndexDbOptions options) throws IOException {
        if (Files.exists(file(options))) {
            return read(options);
        }
        LogFiles log = log(options);
        if (holdsData(log.directory()) || ContentFiles.anyExist(options.filePath)) {
            throw new StoreFormatException(file(options), Problem.DAMAGED, 0, "the file is missing, and there is data");
        }
        StoreLayout layout = fresh(options);
        options.disk.createDirectories(log.directory());
        RecordLog.create(log);
        HEADER.write(
                options.disk, file(options), layout.storeId, layout.ringPartPower, layout.dbPartPower, layout.subdirs);
        return layout;
    }

    /** A creation that was cut short leaves only headers. */
    private static boolean holdsData(Path directory) throws IOException {
        if (!Files.isDirectory(directory)) {
            return false;
        }
        try (Stream<Path> files = Files.list(directory)) {
            return files.anyMatch(file -> file.toFile().length() > HEADER.sizeBytes());
        }
    }

    private static StoreLayout fresh(IndexDbOptions options) {
        int ring = Objects.requireNonNullElse(options.ringPartPower, 16);
        int db = Objects.requireNonNullElse(options.dbPartPower, Math.min(4, ring - 1));
        if (db >= ring) {
            throw new IllegalArgumentException("dbPartPower " + db + " must be below ringPartPower " + ring);
        }
        return new StoreLayout(
                ThreadLocalRandom.current().nextLong(), ring, db, Objects.requireNonNullElse(options.subdirs, 32));
    }

    static StoreLayout read(IndexDbOptions options) throws IOException {
        long[] fields = HEADER.read(file(options));
        if (fields[1] > IndexDbOptions.MAX_RING_PART_POWER
                || fields[2] < 0
                || fields[2] > IndexDbOptions.MAX_DB_PART_POWER
                || fields[2] >= fields[1]
                || fields[3] < 1
                || fields[3] > IndexDbOptions.MAX_SUBDIRS) {
            throw new StoreFormatException(file(options), Problem.DAMAGED, 0, "expected options within their ranges");
        }
        requireSame("ringPartPower", options.ringPartPower, fields[1], options);
        requireSame("dbPartPower", options.dbPartPower, fields[2], options);
        requireSame("subdirs", options.subdirs, fields[3], options);
        return new StoreLayout(fields[0], (int) fields[1], (int) fields[2], (int) fields[3]);
    }

    private static void requireSame(String name, @Nullable Integer given, long stored, IndexDbOptions options) {
        if (given != null && given != stored) {
            throw new IllegalArgumentException(
                    options.dbPath + ": the store has " + name + " " + stored + ", not " + given);
        }
    }
}
