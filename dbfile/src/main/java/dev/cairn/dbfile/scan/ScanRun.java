package dev.cairn.dbfile.scan;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.DigestWriter;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Origin;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.access.SnapshotChecks;
import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.format.OriginBlobs;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.format.SnapshotOutput;
import dev.cairn.dbfile.internal.index.IdIndexFile;
import dev.cairn.dbfile.query.Statistics;
import dev.cairn.dbfile.query.Visitor;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Carries out one call of a {@link TreeScanner}, running its stages in order: walk, publish and hash. */
record ScanRun(ScanSettings settings, ScanTracker tracker) {
    /**
     * A snapshot with fewer entries gets no new index file, since building the index at its first lookup is too quick
     * to notice.
     */
    private static final long INDEXED_ENTRIES = 1_000_000;

    ScanResult scan(Path root, Path target, boolean mayReplace) throws IOException {
        Path absoluteRoot = absoluteDirectory(root);
        try (FileReplacement file = SnapshotOutput.beginFile(target, mayReplace)) {
            record(absoluteRoot, file, settings.algorithm(), ownFiles(target, file.temporary()));
            publish(file, target);
        }
        if (settings.algorithm() != null) {
            fillPending(target);
        }
        return tracker.result();
    }

    ScanResult resume(Path file) throws IOException {
        boolean hasHashTable;
        try (Snapshot snapshot = Snapshot.open(file)) {
            snapshot.verifyChecksum();
            Statistics statistics = Statistics.of(snapshot);
            tracker.recorded(snapshot.entryCount(), statistics.fileCount(), statistics.totalBytes());
            hasHashTable = snapshot.hashAlgorithm().isPresent();
        }
        if (hasHashTable) {
            fillPending(file);
        }
        return tracker.result();
    }

    Snapshot capture(Path root, List<Path> leftOut) throws IOException {
        Path absoluteRoot = absoluteDirectory(root);
        Path scratch = Files.createTempDirectory("cairn");
        try (FileReplacement file = FileReplacement.create(Disk.system(), scratch.resolve("live"))) {
            List<Path> ownFiles = ownFiles(leftOut.toArray(Path[]::new));
            ownFiles.add(scratch);
            record(absoluteRoot, file, settings.algorithm(), ownFiles);
            if (settings.algorithm() != null) {
                fillPending(file.temporary());
            }
            // The mapping keeps the file alive after its name has gone.
            return Snapshot.open(file.temporary());
        } finally {
            Files.delete(scratch);
        }
    }

    long verify(Snapshot snapshot, Path root, Visitor<Discrepancy> visitor) throws IOException {
        SnapshotChecks.requireComparableDigests(List.of(snapshot));
        SnapshotChecks.verifyChecksumsOnce(List.of(snapshot));
        new HashPass<>(snapshot, absoluteDirectory(root), new VerificationJob(snapshot, visitor))
                .run(settings.threads(), tracker);
        return tracker.result().hashedCount();
    }

    private void fillPending(Path file) throws IOException {
        try (DigestWriter writer = DigestWriter.open(file)) {
            new PendingDigestsJob(writer, tracker).run(settings.threads());
        }
    }

    ScanResult dryRun(Path root, Path target, Consumer<BytePath> action) throws IOException {
        Path absoluteRoot = absoluteDirectory(root);
        List<Path> ownFiles = Files.exists(target) ? ownFiles(target) : List.of();
        walk(absoluteRoot, ownFiles, batch -> batch.forEachPath(path -> action.accept(BytePath.of(path))));
        return tracker.result();
    }

    /** Writes a whole snapshot, with its digests pending. */
    void record(Path root, FileReplacement file, @Nullable HashAlgorithm algorithm, List<Path> ownFiles)
            throws IOException {
        SnapshotOutput output = begin(root, file);
        walk(root, ownFiles, output::append);
        output.finish(algorithm);
        tracker.checkCancelled();
    }

    SnapshotOutput begin(Path root, FileReplacement file) throws IOException {
        Origin origin = OriginBlobs.here(BytePath.of(root), OffsetDateTime.now(settings.zone()));
        return new SnapshotOutput(file, origin, SnapshotOutput.MAX_NARROW_BYTES);
    }

    private void walk(Path root, List<Path> ownFiles, TreeWalk.Sink sink) throws IOException {
        new TreeWalk(root, new EntrySelector(settings.filter(), root, ownFiles), settings).run(sink, tracker);
    }

    /** The given files and any ID indexes beside them. A scan leaves all these out of the snapshot. */
    static List<Path> ownFiles(Path... files) {
        List<Path> own = new ArrayList<>(List.of(files));
        for (Path file : files) {
            if (IdIndexFile.existsFor(file)) {
                own.add(IdIndexFile.pathFor(file));
            }
        }
        return own;
    }

    /** Commits a snapshot that {@link #record} wrote, and then its ID index if it is to have one. */
    void publish(FileReplacement file, Path target) throws IOException {
        if (tracker.result().entryCount() < INDEXED_ENTRIES && !IdIndexFile.existsFor(target)) {
            file.commit();
            return;
        }
        file.syncInBackground();
        try (Arena arena = Arena.ofConfined()) {
            SnapshotLayout layout = SnapshotLayout.read(MappedFile.map(file.temporary(), arena));
            IdIndexFile index = IdIndexFile.buildForWalkOrder(layout, arena);
            file.commit();
            try {
                index.write(layout, target);
            } catch (IOException failure) {
                settings.listener().indexNotWritten(failure);
            }
        }
    }

    /**
     * The root as an absolute path. Links in it stay as the user spelled them, unless removing {@code ..} would then
     * lead to another directory.
     */
    static Path absoluteDirectory(Path root) throws IOException {
        Path real = root.toRealPath();
        if (!Files.isDirectory(real)) {
            throw new NotDirectoryException(root.toString());
        }
        Path tidy = root.toAbsolutePath().normalize();
        return Files.exists(tidy) && Files.isSameFile(tidy, real) ? tidy : real;
    }
}
