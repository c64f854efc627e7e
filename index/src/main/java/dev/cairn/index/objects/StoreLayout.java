package dev.cairn.index.objects;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.StoreFormatException.Problem;
import dev.cairn.index.internal.log.FileHeader;
import dev.cairn.index.internal.log.LogFiles;
import dev.cairn.index.internal.log.RecordLog;
import dev.cairn.index.internal.store.StoreDirectory;
import dev.cairn.index.internal.store.StoreOwner;
import java.io.IOException;
import java.lang.System.Logger.Level;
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

    int partCount() {
        return 1 << dbPartPower;
    }

    /** Which part of the catalog has the keys with this first half of a hash. */
    int partOf(long high) {
        return (int) (high >>> 56) >>> (8 - dbPartPower);
    }

    static Path file(IndexDbOptions options) {
        return options.dbPath.resolve("options");
    }

    /** Nothing else says what the options are, so a salvage needs this copy if their file is damaged. */
    static Path copy(IndexDbOptions options) {
        return options.dbPath.resolve("options.copy");
    }

    static LogFiles log(IndexDbOptions options, Disk disk) {
        return new LogFiles(disk, options.dbPath.toAbsolutePath().resolve("log"), ItemRecord.LABEL_BYTES);
    }

    static void requireStore(IndexDbOptions options) throws IOException {
        if (Files.notExists(file(options))
                && !Files.exists(copy(options))
                && !holdsData(options.dbPath.resolve("log"))) {
            throw new NoSuchFileException(options.dbPath.toString(), null, "there is no store here");
        }
    }

    static StoreDirectory lock(IndexDbOptions options, boolean mayCreate) throws IOException {
        Path home = options.dbPath.toAbsolutePath().getParent();
        boolean exists = Files.exists(file(options));
        if (!mayCreate) {
            requireStore(options);
        } else if (!exists && home != null) {
            fresh(options); // Options that make no sense are refused before anything is made.
            StoreOwner owner = StoreOwner.ofNew(home, options.predecessor);
            StoreOwner.createParents(options.disk, home);
            owner.disk(options.disk).createDirectories(options.dbPath);
        }
        StoreOwner owner = StoreOwner.of(exists ? file(options) : options.dbPath);
        return StoreDirectory.lock(options.dbPath, options.dbPath, options.disk, owner);
    }

    /** Called with the lock held. */
    static StoreLayout readOrCreate(IndexDbOptions options, Disk disk) throws IOException {
        if (Files.exists(file(options))) {
            return read(options);
        }
        LogFiles log = log(options, disk);
        if (Files.exists(copy(options)) || holdsData(log.directory()) || ContentFiles.anyExist(options.filePath)) {
            throw new StoreFormatException(file(options), Problem.DAMAGED, 0, "the file is missing, and there is data");
        }
        StoreLayout layout = fresh(options);
        disk.createDirectories(log.directory());
        RecordLog.create(log);
        // An earlier attempt may have been killed after it made these directories, and before it synced them.
        disk.syncDirectory(options.dbPath);
        syncName(disk, options.dbPath);
        layout.write(options, disk);
        return layout;
    }

    void write(IndexDbOptions options, Disk disk) throws IOException {
        HEADER.write(disk, file(options), storeId, ringPartPower, dbPartPower, subdirs);
    }

    /** Makes the copy if it is missing or damaged. A failure is put up with, so that a full disk can still be read. */
    void keepCopy(IndexDbOptions options, Disk disk) {
        try {
            if (!hasSoundCopy(options)) {
                HEADER.write(disk, copy(options), storeId, ringPartPower, dbPartPower, subdirs);
            }
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot write " + copy(options), failure);
        }
    }

    private boolean hasSoundCopy(IndexDbOptions options) throws IOException {
        try {
            return HEADER.read(options.disk, copy(options))[0] == storeId;
        } catch (StoreFormatException missingOrDamaged) {
            return false;
        }
    }

    /** Reads the options, and writes their file again from its copy if it is damaged. Called with the lock held. */
    static StoreLayout readOrRestore(IndexDbOptions options, Disk disk) throws IOException {
        try {
            return read(options);
        } catch (StoreFormatException damage) {
            if (damage.problem() != Problem.DAMAGED || !Files.exists(copy(options))) {
                throw damage;
            }
            StoreLayout layout = read(options, copy(options));
            layout.write(options, disk);
            return layout;
        }
    }

    /** Makes a directory's own name durable, unless its parent is none of this user's business. */
    static void syncName(Disk disk, Path directory) throws IOException {
        Path parent = directory.toAbsolutePath().getParent();
        if (parent != null && Files.isWritable(parent) && Files.isReadable(parent)) {
            disk.syncDirectory(parent);
        }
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
        return read(options, file(options));
    }

    private static StoreLayout read(IndexDbOptions options, Path file) throws IOException {
        long[] fields = HEADER.read(options.disk, file);
        if (fields[1] > IndexDbOptions.MAX_RING_PART_POWER
                || fields[2] < 0
                || fields[2] > IndexDbOptions.MAX_DB_PART_POWER
                || fields[2] >= fields[1]
                || fields[3] < 1
                || fields[3] > IndexDbOptions.MAX_SUBDIRS) {
            throw new StoreFormatException(file, Problem.DAMAGED, 0, "expected options within their ranges");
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
