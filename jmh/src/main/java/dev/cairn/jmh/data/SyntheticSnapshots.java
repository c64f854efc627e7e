package dev.cairn.jmh.data;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.DigestWriter;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileMode;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.SplittableRandom;
import java.util.function.LongUnaryOperator;

/** Hashed and indexed snapshots of made-up trees, in which a tenth of the files have a duplicate. */
public final class SyntheticSnapshots {
    /** In the edited snapshot, each file whose index is a multiple of this has other content. */
    public static final int EDIT_STRIDE = 1009;

    private static final OffsetDateTime START = OffsetDateTime.parse("2020-01-01T00:00Z");
    private static final FileMode FILE = FileMode.ofPosix(0100644);
    private static final FileMode DIRECTORY = FileMode.ofPosix(0040755);

    private final Names names;
    private final long entries;
    private final boolean edited;
    private long added;

    private SyntheticSnapshots(Names names, long entries, boolean edited) {
        this.names = names;
        this.entries = entries;
        this.edited = edited;
    }

    public static Path original(int entries) throws IOException {
        return original(Names.WORDS, entries);
    }

    public static Path original(Names names, int entries) throws IOException {
        return DataSetCache.get(
                names.dataSet(entries) + ".ajfs", file -> new SyntheticSnapshots(names, entries, false).writeTo(file));
    }

    public static Path edited(Names names, int entries) throws IOException {
        return DataSetCache.get(
                names.dataSet(entries) + "-edited.ajfs",
                file -> new SyntheticSnapshots(names, entries, true).writeTo(file));
    }

    /** One with real names and a companion file, as a scan would leave it. */
    public static Path withCompanion(int entries) throws IOException {
        return DataSetCache.get(Names.SYSTEM.dataSet(entries) + "-scanned.ajfs", file -> {
            SyntheticSnapshots tree = new SyntheticSnapshots(Names.SYSTEM, entries, false);
            tree.writeEntries(file);
            SyntheticCompanions.write(file);
            writeDigests(file, tree::content);
            writeIndex(file);
        });
    }

    /**
     * One disk of a fleet, valid until the next call. All have the same tree. A tenth of a disk's contents are its own, and
     * it shares the rest with one other disk.
     */
    public static Path ofDisk(int disk, int entries) throws IOException {
        Path unhashed = DataSetCache.get(Names.SYSTEM.dataSet(entries) + "-pending.ajfs", file -> {
            new SyntheticSnapshots(Names.SYSTEM, entries, false).writeEntries(file);
            SyntheticCompanions.write(file);
        });
        Path file = Files.copy(unhashed, DataSetCache.scratch("disk.ajfs"));
        Files.copy(SyntheticCompanions.fileOf(unhashed), SyntheticCompanions.fileOf(file), REPLACE_EXISTING);
        writeDigests(file, index -> (long) (index % 10 == 0 ? disk : disk & ~1) * entries + index);
        return file;
    }

    public static void write(Path file, long entries) throws IOException {
        new SyntheticSnapshots(Names.WORDS, entries, false).writeTo(file);
    }

    /** The digest that the file with this index has in an original. */
    public static Digest digest(long entries, long index) {
        return digestOf(new SyntheticSnapshots(Names.WORDS, entries, false).content(index));
    }

    private void writeTo(Path file) throws IOException {
        writeEntries(file);
        writeDigests(file, this::content);
        writeIndex(file);
    }

    private void writeEntries(Path file) throws IOException {
        try (SnapshotWriter writer = SnapshotWriter.create(file, BytePath.of("/srv/synthetic"))) {
            names.walk(entries, (path, directory) -> {
                SplittableRandom random = new SplittableRandom(content(added++));
                long size = directory ? 4096 : 1 + random.nextLong(1L << random.nextInt(8, 27));
                OffsetDateTime time = START.plusNanos(random.nextLong(100_000_000_000_000_000L));
                writer.add(BytePath.of(path), size, directory ? DIRECTORY : FILE, time);
            });
            writer.commitWithHashTable(HashAlgorithm.SHA_256).close();
        }
    }

    private static void writeDigests(Path file, LongUnaryOperator contentOfIndex) throws IOException {
        try (DigestWriter digests = DigestWriter.open(file)) {
            for (EntryCursor entry = digests.pending(); entry.next(); ) {
                digests.write(entry.index(), digestOf(contentOfIndex.applyAsLong(entry.index())));
            }
        }
    }

    private static void writeIndex(Path file) throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            snapshot.writeIndex();
        }
    }

    /**
     * A number that stands for a file's content, so files with equal numbers are duplicates. The two files of a pair
     * lie half the snapshot apart.
     */
    private long content(long index) {
        if (edited && index % EDIT_STRIDE == 0) {
            return -index;
        }
        return mayHaveDuplicate(entries, index) ? index % (entries / 2) : index;
    }

    public static boolean mayHaveDuplicate(long entries, long index) {
        return index % (entries / 2) % 10 == 0;
    }

    private static Digest digestOf(long content) {
        byte[] bytes = new byte[HashAlgorithm.SHA_256.digestBytes()];
        new SplittableRandom(~content).split().nextBytes(bytes);
        return Digest.of(bytes);
    }
}
