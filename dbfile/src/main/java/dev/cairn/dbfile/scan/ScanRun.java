package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.DigestWriter;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.checks.SnapshotChecks;
import dev.cairn.dbfile.internal.companion.RowBatch;
import dev.cairn.dbfile.internal.format.EntryBatch;
import dev.cairn.dbfile.query.Suspects;
import dev.cairn.dbfile.query.Visitor;
import dev.cairn.dbfile.scan.Notice.SuspectForgotten;
import dev.cairn.dbfile.scan.internal.absence.MissingDisks;
import dev.cairn.dbfile.scan.internal.absence.VanishedDisks;
import dev.cairn.dbfile.scan.internal.hash.HashPass;
import dev.cairn.dbfile.scan.internal.lists.ListReader;
import dev.cairn.dbfile.scan.internal.lists.ListedPaths;
import dev.cairn.dbfile.scan.internal.output.Draft;
import dev.cairn.dbfile.scan.internal.output.IndexUpkeep;
import dev.cairn.dbfile.scan.internal.output.OwnFiles;
import dev.cairn.dbfile.scan.internal.walk.ScanSettings;
import dev.cairn.dbfile.scan.internal.walk.TreeMounts;
import dev.cairn.dbfile.scan.internal.walk.TreeWalk;
import dev.cairn.dbfile.scan.internal.walk.WalkScope;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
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
    /** Sees what a walk has skipped before the listener does, and may give it another reason. */
    interface Review {
        Review NONE = skipped -> skipped;

        Skipped of(Skipped skipped) throws IOException;
    }

    private interface EntrySink {
        void accept(EntryBatch batch, RowBatch rows) throws IOException;
    }

    ScanResult scan(Path root, Path target, boolean mayReplace) throws IOException {
        Path absoluteRoot = absolute(root);
        IndexUpkeep index = indexUpkeep(target);
        if (mayReplace && Files.isRegularFile(target) && Files.isSameFile(absoluteRoot, target)) {
            throw new FileSystemException(target.toString(), null, "is the root, which its snapshot would replace");
        }
        try (Draft draft = new Draft(settings.disk(), target, mayReplace, settings.companion())) {
            boolean withCompanion = mayWriteCompanion(draft);
            if (mayReplace && Files.isRegularFile(target)) {
                nameSuspectsOf(target);
            }
            record(absoluteRoot, draft, OwnFiles.of(List.of(target)), Review.NONE);
            draft.publish(withCompanion, null, index);
        }
        if (settings.algorithm() != null) {
            try (DigestWriter writer = DigestWriter.openOn(settings.disk(), target)) {
                fillPending(writer, absoluteRoot);
            }
            index.afterHashing();
        }
        return tracker.result();
    }

    private void nameSuspectsOf(Path replaced) {
        try (Snapshot old = Snapshot.open(replaced)) {
            if (Suspects.mayBeHidden(old)) {
                warnIfCompanionIgnored(old);
            }
            Suspects.forEach(old, suspect -> {
                notice(new SuspectForgotten(suspect.path(), SuspectForgotten.Reason.SNAPSHOT_REPLACED));
                return true;
            });
        } catch (IOException unusable) {
            // A scan is also how a damaged snapshot is replaced, so the damage must not stop the scan.
        }
    }

    /** Hashes under a given root, or if that is null under the recorded one. */
    ScanResult resume(Path file, @Nullable Path root) throws IOException {
        Path tree;
        try (Snapshot snapshot = Snapshot.open(file)) {
            snapshot.verifyChecksum();
            warnIfCompanionIgnored(snapshot);
            tracker.recount(snapshot);
            tree = root == null ? null : absoluteRootFor(snapshot, root);
            if (snapshot.hashAlgorithm().isEmpty()) {
                return tracker.result();
            }
        }
        try (DigestWriter writer = DigestWriter.openOn(settings.disk(), file)) {
            BytePath recorded = writer.snapshot().origin().root();
            fillPending(writer, tree != null ? tree : recorded.toPath());
        }
        indexUpkeep(file).afterHashing();
        return tracker.result();
    }

    Snapshot capture(Path root, List<Path> leftOut) throws IOException {
        Path absoluteRoot = absolute(root);
        Path scratch = Files.createTempDirectory("cairn");
        try (Draft draft = new Draft(settings.disk(), scratch.resolve("live"), false, settings.companion())) {
            List<Path> ownFiles = OwnFiles.of(leftOut);
            ownFiles.add(scratch);
            record(absoluteRoot, draft, ownFiles, Review.NONE);
            if (settings.algorithm() != null) {
                try (DigestWriter writer = draft.openForDigests()) {
                    fillPending(writer, absoluteRoot);
                }
            }
            // The mappings keep the files alive after their names have gone.
            return draft.open();
        } finally {
            Files.delete(scratch);
        }
    }

    ScanResult dryRun(Path root, Path target, Consumer<BytePath> action) throws IOException {
        Path absoluteRoot = absolute(root);
        List<Path> ownFiles = Files.exists(target) ? OwnFiles.of(List.of(target)) : List.of();
        EntrySink sink = (batch, _) -> batch.forEachPath(path -> action.accept(BytePath.of(path)));
        walk(new TreeWalk(absoluteRoot, ownFiles, settings, false), sink, Review.NONE);
        return tracker.result();
    }

    long verify(Snapshot snapshot, Path root, Visitor<Discrepancy> visitor) throws IOException {
        SnapshotChecks.requireComparableDigests(List.of(snapshot));
        SnapshotChecks.verifyChecksumsOnce(List.of(snapshot));
        warnIfCompanionIgnored(snapshot);
        Path absoluteRoot = absoluteRootFor(snapshot, root);
        MissingDisks disks = new MissingDisks(snapshot, absoluteRoot, settings.mounts());
        VerificationJob job = new VerificationJob(snapshot, disks, visitor);
        if (hash(snapshot, absoluteRoot, job)) {
            disks.find(scope -> captureSilently(absoluteRoot, scope)).forEach(tracker.listener()::diskMissing);
        }
        return job.judgedCount();
    }

    private Snapshot captureSilently(Path root, WalkScope scope) throws IOException {
        return new ScanRun(settings.with(null, scope, true), tracker.silentCopy()).capture(root, List.of());
    }

    long verifyList(InputStream list, Path root, ListListener listener) throws IOException {
        ListedPaths paths = new ListedPaths(root);
        if (!Files.isDirectory(root)) {
            throw new NotDirectoryException(BytePath.of(root).toString());
        }
        return new ListVerification(paths, new ListReader(list)).run(settings.threads(), tracker, listener);
    }

    /** Walks into a whole draft, leaving out its files and the given ones. Returns the mount points that it met. */
    List<BytePath> record(Path root, Draft draft, List<Path> ownFiles, Review review) throws IOException {
        List<Path> leftOut = new ArrayList<>(ownFiles);
        leftOut.addAll(draft.temporaries());
        draft.begin(BytePath.of(root), OffsetDateTime.now(settings.zone()));
        TreeMounts mounts = walk(new TreeWalk(root, leftOut, settings, draft.hasCompanion()), draft::append, review);
        draft.finish(settings.algorithm(), mounts.addTo(settings.scope().describe()));
        tracker.checkCancelled();
        return mounts.met();
    }

    private TreeMounts walk(TreeWalk walk, EntrySink sink, Review review) throws IOException {
        TreeWalk.Listener listener = new TreeWalk.Listener() {
            @Override
            public void entries(EntryBatch batch, RowBatch rows) throws IOException {
                sink.accept(batch, rows);
                tracker.recorded(batch);
            }

            @Override
            public void unreadable(BytePath path, IOException failure) throws IOException {
                tracker.skipped(review.of(Skipped.because(path, failure)));
            }

            @Override
            public void diskGone(BytePath mountPoint) throws IOException {
                tracker.skipped(review.of(Skipped.diskMissing(mountPoint, "its disk went away during the scan")));
            }
        };
        tracker.beginPhase(tracker::walkProgress);
        TreeMounts mounts = walk.run(listener, tracker);
        tracker.reportProgress();
        tracker.checkCancelled();
        return mounts;
    }

    /** Hashes the pending files, and if any have vanished, looks for a disk that has taken them with it. */
    private void fillPending(DigestWriter writer, Path root) throws IOException {
        hash(writer.snapshot(), root, new PendingDigestsJob(writer, tracker, null));
        if (tracker.result().vanishedCount() > 0) {
            for (BytePath top : new VanishedDisks(writer.snapshot(), root).find()) {
                tracker.skipped(Skipped.diskMissing(top, MissingDisks.NONE_IS_HERE));
            }
            if (writer.snapshot().hasLostCompanion()) {
                String why = "without the companion, the files that vanished cannot be told from an absent disk";
                tracker.skipped(Skipped.diskMissing(BytePath.ROOT, why));
            }
        }
    }

    /** Reads a job's files, and returns false if the job ended that early. */
    boolean hash(Snapshot snapshot, Path root, HashPass.Job<?> job) throws IOException {
        HashPass<?> pass = new HashPass<>(snapshot, job);
        if (pass.counts().totalFiles() == 0) {
            return true;
        }
        tracker.beginPhase(() -> progressOf(pass.counts()));
        boolean reachedTheEnd = pass.run(root, settings, tracker);
        tracker.reportProgress();
        tracker.hashed(pass.counts().filesHashed(), pass.counts().bytesHashed());
        return reachedTheEnd;
    }

    private static Progress progressOf(HashPass.Counts counts) {
        return new Progress(
                Progress.Phase.HASHING,
                counts.filesDone(),
                counts.bytesDone(),
                counts.totalFiles(),
                counts.totalBytes());
    }

    /** Whether a companion is wanted and can be written. If it cannot, the listener hears of that before any work. */
    boolean mayWriteCompanion(Draft draft) throws IOException {
        IOException obstacle = settings.companion() ? draft.companionObstacle() : null;
        if (obstacle != null) {
            notice(new Notice.CompanionNotWritten(obstacle));
        }
        return settings.companion() && obstacle == null;
    }

    IndexUpkeep indexUpkeep(Path snapshotFile) {
        return new IndexUpkeep(snapshotFile, cause -> notice(new Notice.IndexNotWritten(cause)));
    }

    void warnIfCompanionIgnored(Snapshot snapshot) {
        snapshot.companionProblem().ifPresent(cause -> notice(new Notice.CompanionIgnored(cause)));
    }

    void notice(Notice notice) {
        tracker.listener().notice(notice);
    }

    /** The place where a snapshot's tree is said to be now. A file is refused in place of a directory. */
    static Path absoluteRootFor(Snapshot snapshot, Path root) throws IOException {
        Path absolute = absolute(root);
        if (!Files.isDirectory(absolute) && snapshot.entryCount() > 0 && !SnapshotChecks.hasFileAsRoot(snapshot)) {
            throw new NotDirectoryException(root.toString());
        }
        return absolute;
    }

    /** The root as an absolute path. Links stay as spelled, unless removing {@code ..} would then lead elsewhere. */
    private static Path absolute(Path root) throws IOException {
        Path real = root.toRealPath();
        Path tidy = root.toAbsolutePath().normalize();
        return Files.exists(tidy) && Files.isSameFile(tidy, real) ? tidy : real;
    }
}
