package dev.cairn.index.objects.internal.settings;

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
public record StoreLayout(long storeId, int ringPartPower, int dbPartPower, int subdirs) {
    public static final int MAX_RING_PART_POWER = 32;
    public static final int MAX_DB_PART_POWER = 8;
    public static final int MAX_SUBDIRS = 256;

    private static final FileHeader HEADER = new FileHeader("CIDB", 4);

    public int partCount() {
        return 1 << dbPartPower;
    }

    /** Which part of the catalog has the keys with this first half of a hash. */
    public int partOf(long high) {
        return (int) (high >>> 56) >>> (8 - dbPartPower);
    }

    public static void requireStore(StoreSettings settings) throws IOException {
        if (Files.notExists(settings.optionsFile())
                && !Files.exists(settings.optionsCopy())
                && !holdsData(settings.logDirectory())) {
            throw new NoSuchFileException(settings.dbPath().toString(), null, "there is no store here");
        }
    }

    public static StoreDirectory lock(StoreSettings settings, boolean mayCreate) throws IOException {
        Path home = settings.dbPath().toAbsolutePath().getParent();
        boolean exists = Files.exists(settings.optionsFile());
        if (!mayCreate) {
            requireStore(settings);
        } else if (!exists && home != null) {
            fresh(settings); // Options that make no sense are refused before anything is made.
            StoreOwner owner = StoreOwner.ofNew(home, settings.predecessor());
            StoreOwner.createParents(settings.disk(), home);
            owner.disk(settings.disk()).createDirectories(settings.dbPath());
        }
        StoreOwner owner = StoreOwner.of(exists ? settings.optionsFile() : settings.dbPath());
        return StoreDirectory.lock(settings.dbPath(), settings.dbPath(), settings.disk(), owner);
    }

    /** Makes a new store, unless there are signs of one that has lost its options. Called with the lock held. */
    public static StoreLayout create(StoreSettings settings, Disk disk, boolean hasContent) throws IOException {
        LogFiles log = settings.logFiles(disk);
        if (Files.exists(settings.optionsCopy()) || holdsData(log.directory()) || hasContent) {
            throw new StoreFormatException(
                    settings.optionsFile(), Problem.DAMAGED, 0, "the file is missing, and there is data");
        }
        StoreLayout layout = fresh(settings);
        disk.createDirectories(log.directory());
        RecordLog.create(log);
        // An earlier attempt may have been killed after it made these directories, and before it synced them.
        disk.syncDirectory(settings.dbPath());
        syncName(disk, settings.dbPath());
        layout.write(settings, disk);
        return layout;
    }

    public void write(StoreSettings settings, Disk disk) throws IOException {
        HEADER.write(disk, settings.optionsFile(), storeId, ringPartPower, dbPartPower, subdirs);
    }

    /** Writes the copy of the options if need be. A failure is only logged, so that a store on a full disk opens. */
    public void keepCopy(StoreSettings settings, Disk disk) {
        try {
            if (!hasSoundCopy(settings)) {
                HEADER.write(disk, settings.optionsCopy(), storeId, ringPartPower, dbPartPower, subdirs);
            }
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot write " + settings.optionsCopy(), failure);
        }
    }

    private boolean hasSoundCopy(StoreSettings settings) throws IOException {
        try {
            return HEADER.read(settings.disk(), settings.optionsCopy())[0] == storeId;
        } catch (StoreFormatException missingOrDamaged) {
            return false;
        }
    }

    /** Reads the options, and writes their file again from its copy if it is damaged. Called with the lock held. */
    public static StoreLayout readOrRestore(StoreSettings settings, Disk disk) throws IOException {
        try {
            return read(settings);
        } catch (StoreFormatException damage) {
            if (damage.problem() != Problem.DAMAGED || !Files.exists(settings.optionsCopy())) {
                throw damage;
            }
            StoreLayout layout = read(settings, settings.optionsCopy());
            layout.write(settings, disk);
            return layout;
        }
    }

    /** Makes a directory's own name durable, unless this user may not read and write its parent. */
    public static void syncName(Disk disk, Path directory) throws IOException {
        Path parent = directory.toAbsolutePath().getParent();
        if (parent != null && Files.isWritable(parent) && Files.isReadable(parent)) {
            disk.syncDirectory(parent);
        }
    }

    /** Whether a log's directory has any records. A creation that was cut short leaves only headers. */
    private static boolean holdsData(Path directory) throws IOException {
        if (!Files.isDirectory(directory)) {
            return false;
        }
        try (Stream<Path> files = Files.list(directory)) {
            return files.anyMatch(file -> file.toFile().length() > HEADER.sizeBytes());
        }
    }

    private static StoreLayout fresh(StoreSettings settings) {
        int ring = Objects.requireNonNullElse(settings.ringPartPower(), 16);
        int db = Objects.requireNonNullElse(settings.dbPartPower(), Math.min(4, ring - 1));
        if (db >= ring) {
            throw new IllegalArgumentException("dbPartPower " + db + " must be below ringPartPower " + ring);
        }
        return new StoreLayout(
                ThreadLocalRandom.current().nextLong(), ring, db, Objects.requireNonNullElse(settings.subdirs(), 32));
    }

    public static StoreLayout read(StoreSettings settings) throws IOException {
        return read(settings, settings.optionsFile());
    }

    private static StoreLayout read(StoreSettings settings, Path file) throws IOException {
        long[] fields = HEADER.read(settings.disk(), file);
        if (fields[1] > MAX_RING_PART_POWER
                || fields[2] < 0
                || fields[2] > MAX_DB_PART_POWER
                || fields[2] >= fields[1]
                || fields[3] < 1
                || fields[3] > MAX_SUBDIRS) {
            throw new StoreFormatException(file, Problem.DAMAGED, 0, "expected options within their ranges");
        }
        requireSame("ringPartPower", settings.ringPartPower(), fields[1], settings);
        requireSame("dbPartPower", settings.dbPartPower(), fields[2], settings);
        requireSame("subdirs", settings.subdirs(), fields[3], settings);
        return new StoreLayout(fields[0], (int) fields[1], (int) fields[2], (int) fields[3]);
    }

    private static void requireSame(String name, @Nullable Integer given, long stored, StoreSettings settings) {
        if (given != null && given != stored) {
            throw new IllegalArgumentException(
                    settings.dbPath() + ": the store has " + name + " " + stored + ", not " + given);
        }
    }
}
