package dev.cairn.index.objects;

import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.settings.StoreLayout;
import dev.cairn.index.objects.internal.settings.StoreSettings;
import dev.cairn.index.objects.internal.settings.Tuning;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a store is, and how it behaves. It is read when the store opens; it is for one thread.
 *
 * {@snippet :
 * IndexDbOptions options = IndexDbOptions.in(directory).dbPath(fastDisk).inlineLimit(4096);
 * }
 *
 * <p>The two part powers and the number of subdirectories are fixed when a store is created. Left unset they are the
 * stored ones, or the defaults; set to something else they make {@link IndexDb#open(IndexDbOptions)} fail. A value out
 * of range is an {@link IllegalArgumentException}.
 */
public final class IndexDbOptions {
    /** The highest {@link #inlineLimit}. */
    public static final int MAX_INLINE_BYTES = ItemRecord.MAX_INLINE_BYTES;

    /** Only tests change it. */
    Tuning tuning = Tuning.DEFAULT;

    private Path dbPath;
    private Path filePath;
    private Path tempPath;
    private @Nullable Integer ringPartPower;
    private @Nullable Integer dbPartPower;
    private @Nullable Integer subdirs;
    private @Nullable Path predecessor;
    private int inlineLimit;
    private boolean sync = true;
    private boolean create = true;
    private boolean readOnly;
    private long scrubBytesPerSecond = 8 << 20;
    private int maxInFlightBytes = 16 << 20;
    private int diskThreads = Math.clamp(2L * Runtime.getRuntime().availableProcessors(), 4, 32);

    private IndexDbOptions(Path directory) {
        dbPath = directory.resolve("db");
        filePath = directory.resolve("objects");
        tempPath = directory.resolve("tmp");
    }

    /** The defaults, with everything under one directory. */
    public static IndexDbOptions in(Path directory) {
        return new IndexDbOptions(directory);
    }

    /** Where the index is kept, which may be another disk. By default {@code db} in the directory. */
    public IndexDbOptions dbPath(Path dbPath) {
        this.dbPath = Objects.requireNonNull(dbPath);
        return this;
    }

    /** Where content files are kept. By default {@code objects} in the directory. */
    public IndexDbOptions filePath(Path filePath) {
        this.filePath = Objects.requireNonNull(filePath);
        return this;
    }

    /**
     * Where content is written first, on the file system of {@link #filePath}. By default {@code tmp} in the directory.
     */
    public IndexDbOptions tempPath(Path tempPath) {
        this.tempPath = Objects.requireNonNull(tempPath);
        return this;
    }

    /** How many of a hash's top bits are its ring partition: 1 to 32, by default 16. */
    public IndexDbOptions ringPartPower(int bits) {
        ringPartPower = within("ringPartPower", bits, 1, StoreLayout.MAX_RING_PART_POWER);
        return this;
    }

    /** How many top bits choose among separately locked tables: 0 to 8 and below the ring's, by default 4. */
    public IndexDbOptions dbPartPower(int bits) {
        dbPartPower = within("dbPartPower", bits, 0, StoreLayout.MAX_DB_PART_POWER);
        return this;
    }

    /** How many directories share the content files: 1 to 256, by default 32. */
    public IndexDbOptions subdirs(int count) {
        subdirs = within("subdirs", count, 1, StoreLayout.MAX_SUBDIRS);
        return this;
    }

    /** Keeps content of up to this size in the log, where it takes no file or sync of its own. By default 0: off. */
    public IndexDbOptions inlineLimit(int bytes) {
        inlineLimit = within("inlineLimit", bytes, 0, MAX_INLINE_BYTES);
        return this;
    }

    /** Whether a commit waits for the disk, as by default. If not, it survives a kill but not a power loss. */
    public IndexDbOptions sync(boolean sync) {
        this.sync = sync;
        return this;
    }

    /** Whether a missing store is created, as by default, or is a {@link java.nio.file.NoSuchFileException}. */
    public IndexDbOptions create(boolean create) {
        this.create = create;
        return this;
    }

    /**
     * Whether to open only a view of the store as it is at this moment; by default not. A view writes nothing and takes
     * no lock, so it works on a read-only disk, and beside a writer in this process or another. It never creates a
     * store, and every call that would change one throws {@link IllegalStateException}.
     */
    public IndexDbOptions readOnly(boolean readOnly) {
        this.readOnly = readOnly;
        return this;
    }

    /**
     * How fast the log may be read in the background, to find damaged records. By default 8 MiB a second; 0 turns the
     * scrub off. It reads what the opening skipped, and then the whole log again after each pause of an hour.
     */
    public IndexDbOptions scrubBytesPerSecond(long bytes) {
        if (bytes < 0) {
            throw new IllegalArgumentException("scrubBytesPerSecond must not be negative, as " + bytes + " is");
        }
        scrubBytesPerSecond = bytes;
        return this;
    }

    /**
     * How much may have been {@linkplain CommitBatch#commitAsync handed over} and not be durable yet. By default 16
     * MiB. A batch counts with its {@linkplain CommitBatch#sizeBytes size}, and 64 KiB for each of up to 256 content
     * files. One that is larger than this is taken when no other is in flight.
     */
    public IndexDbOptions maxInFlightBytes(int bytes) {
        maxInFlightBytes = within("maxInFlightBytes", bytes, 1, Integer.MAX_VALUE);
        return this;
    }

    /**
     * How many threads write and sync content files on behalf of virtual threads. By default twice the cores, from 4 to
     * 32. More keep a slow disk busier. On a fast one they crowd the carriers off the cores, and lookups wait.
     */
    public IndexDbOptions diskThreads(int count) {
        diskThreads = within("diskThreads", count, 1, 1024);
        return this;
    }

    /**
     * Takes the two part powers and the number of subdirectories of an open store, for one that is to take its place.
     * If root creates the new store, it gets the other's owner too, unless its directory exists and is another user's.
     */
    public IndexDbOptions layoutOf(IndexDb other) {
        StoreLayout layout = other.store.layout;
        predecessor = other.store.settings.dbPath();
        return ringPartPower(layout.ringPartPower())
                .dbPartPower(layout.dbPartPower())
                .subdirs(layout.subdirs());
    }

    StoreSettings settings() {
        return new StoreSettings(
                dbPath,
                filePath,
                tempPath,
                ringPartPower,
                dbPartPower,
                subdirs,
                predecessor,
                inlineLimit,
                sync,
                create,
                readOnly,
                scrubBytesPerSecond,
                maxInFlightBytes,
                diskThreads,
                tuning);
    }

    private static int within(String name, int value, int min, int max) {
        if (value < min || value > max) {
            throw new IllegalArgumentException(name + " must be from " + min + " to " + max + ", not " + value);
        }
        return value;
    }
}
