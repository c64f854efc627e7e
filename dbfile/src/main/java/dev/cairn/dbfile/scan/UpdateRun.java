package dev.cairn.dbfile.scan;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.DigestWriter;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.access.PairedWalk;
import dev.cairn.dbfile.internal.access.SnapshotAccess;
import dev.cairn.dbfile.internal.access.SnapshotChecks;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.format.SnapshotOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Carries out one {@link TreeScanner#update}. Unlike a scan, it hashes before it replaces the file, since the old
 * file's digests may have taken days to compute.
 */
record UpdateRun(ScanRun run, Path target, UpdateOptions options) {
    private static final int COPY_BYTES = 256 * 1024;

    ScanResult update() throws IOException {
        try (Snapshot old = Snapshot.open(target);
                FileReplacement file = SnapshotOutput.beginFile(target, true);
                FileReplacement copy = beginCopy()) {
            old.verifyChecksum();
            HashAlgorithm algorithm = algorithm(old);
            List<Path> ownFiles = new ArrayList<>(ScanRun.ownFiles(target, file.temporary()));
            if (copy != null && options.copy != null) {
                ownFiles.addAll(List.of(options.copy, copy.temporary()));
            }
            record(old, file, algorithm, ownFiles);
            if (algorithm != null) {
                hash(old, file);
            }
            run.tracker().checkCancelled();
            if (copy != null) {
                save(SnapshotAccess.layout(old).file(), copy);
            }
            run.publish(file, target);
        }
        return run.tracker().result();
    }

    private @Nullable FileReplacement beginCopy() throws IOException {
        Path copy = options.copy;
        if (copy == null) {
            return null;
        }
        if (Files.exists(copy) && Files.isSameFile(copy, target)) {
            throw new FileSystemException(copy.toString(), null, "is the snapshot itself, so cannot be its copy");
        }
        FileReplacement file = FileReplacement.replace(Disk.system(), copy);
        file.sweepAbandoned();
        return file;
    }

    private @Nullable HashAlgorithm algorithm(Snapshot old) {
        return Optional.ofNullable(run.settings().algorithm())
                .or(old::hashAlgorithm)
                .orElse(options.rehash ? HashAlgorithm.SHA_256 : null);
    }

    private void record(Snapshot old, FileReplacement file, @Nullable HashAlgorithm algorithm, List<Path> ownFiles)
            throws IOException {
        Path root = old.origin().root().toPath();
        if (Files.notExists(root)) {
            requireForce(root, "is missing");
            run.begin(root, file).finish(algorithm);
            return;
        }
        run.record(root, file, algorithm, ownFiles);
        if (run.tracker().result().entryCount() <= 1 && old.entryCount() > 1) {
            requireForce(root, "has become empty");
        }
    }

    private void requireForce(Path root, String state) throws FileSystemException {
        if (!options.force) {
            String reason = "its root " + BytePath.of(root) + " " + state
                    + "; mount the disk, or force the update to record that";
            throw new FileSystemException(target.toString(), null, reason);
        }
    }

    private void hash(Snapshot old, FileReplacement file) throws IOException {
        // The kernel may report a failed write to only one of the file's two descriptors. That is safe, because a
        // failed sync on either ends the update.
        try (DigestWriter writer = DigestWriter.open(file.temporary())) {
            if (!options.rehash && old.hashAlgorithm().equals(Optional.of(writer.algorithm()))) {
                carryDigests(old, writer);
            }
            new PendingDigestsJob(writer, run.tracker()).run(run.settings().threads());
        }
    }

    private void carryDigests(Snapshot old, DigestWriter writer) throws IOException {
        HashTable oldTable = SnapshotChecks.requireHashTable(old);
        PairedWalk walk =
                new PairedWalk(old.subtree(BytePath.ROOT), writer.snapshot().cursor());
        byte[] digest = new byte[writer.algorithm().digestBytes()];

        while (walk.next()) {
            if (walk.hasLeft() && walk.hasRight() && isUnchangedFile(walk)) {
                long row = SnapshotAccess.row(walk.left(), oldTable);
                if (!oldTable.isPending(row) && !oldTable.looksTorn(row)) {
                    oldTable.copyDigest(row, digest, 0);
                    writer.write(walk.right().index(), Digest.of(digest));
                }
            }
        }
        writer.flush();
    }

    private static boolean isUnchangedFile(PairedWalk walk) throws IOException {
        EntryCursor before = walk.left();
        EntryCursor now = walk.right();
        return before.type() == FileType.REGULAR_FILE
                && now.type() == FileType.REGULAR_FILE
                && before.sizeBytes() == now.sizeBytes()
                && walk.haveSameTime();
    }

    private static void save(MappedFile old, FileReplacement copy) throws IOException {
        byte[] chunk = new byte[COPY_BYTES];
        for (long at = 0; at < old.length(); at += chunk.length) {
            int length = (int) Math.min(chunk.length, old.length() - at);
            old.copy(at, chunk, 0, length);
            copy.write(ByteBuffer.wrap(chunk, 0, length), at);
        }
        copy.commit();
    }
}
