package dev.cairn.dbfile.scan;

import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.DigestWriter;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.checks.FileRoots;
import dev.cairn.dbfile.internal.checks.SnapshotChecks;
import dev.cairn.dbfile.internal.companion.CompanionNames;
import dev.cairn.dbfile.internal.companion.ScanDescription;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.index.IdIndexFile;
import dev.cairn.dbfile.internal.lists.ListReader;
import dev.cairn.dbfile.internal.publish.PairPublisher;
import dev.cairn.dbfile.query.Statistics;
import dev.cairn.dbfile.query.Suspects;
import dev.cairn.dbfile.query.Visitor;
import dev.cairn.dbfile.scan.Notice.SuspectForgotten;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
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
    ScanResult scan(Path root, Path target, boolean mayReplace) throws IOException {
        Path absoluteRoot = absolute(root);
        IndexUpkeep index = new IndexUpkeep(target, settings.listener());
        if (mayReplace && Files.isRegularFile(target) && Files.isSameFile(absoluteRoot, target)) {
            throw new FileSystemException(target.toString(), null, "is the root, which its snapshot would replace");
        }
        try (Draft draft = new Draft(settings.disk(), target, mayReplace, settings.companion())) {
            boolean withCompanion = mayWriteCompanion(target);
            if (mayReplace && Files.isRegularFile(target)) {
                nameSuspectsOf(target);
            }
            record(absoluteRoot, draft, ownFiles(List.of(target)));
            publish(draft, target, withCompanion, null, index);
        }
        if (settings.algorithm() != null) {
            try (DigestWriter writer = DigestWriter.openOn(settings.disk(), target)) {
                fillPending(writer, absoluteRoot, null);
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
                settings.listener()
                        .notice(new SuspectForgotten(suspect.path(), SuspectForgotten.Reason.SNAPSHOT_REPLACED));
                return true;
            });
        } catch (IOException unusable) {
            // A scan is also how a damaged snapshot is replaced, so that must not stop it.
        }
    }

    void warnIfCompanionIgnored(Snapshot snapshot) {
        snapshot.companionProblem().ifPresent(cause -> settings.listener().notice(new Notice.CompanionIgnored(cause)));
    }

    /** Hashes under a given root, or if that is null under the recorded one. */
    ScanResult resume(Path file, @Nullable Path root) throws IOException {
        boolean hasHashTable;
        Path given;
        try (Snapshot snapshot = Snapshot.open(file)) {
            snapshot.verifyChecksum();
            warnIfCompanionIgnored(snapshot);
            Statistics statistics = Statistics.of(snapshot);
            tracker.recorded(snapshot.entryCount(), statistics.fileCount(), statistics.totalBytes());
            hasHashTable = snapshot.hashAlgorithm().isPresent();
            given = root == null ? null : absoluteRootFor(snapshot, root);
        }
        if (hasHashTable) {
            try (DigestWriter writer = DigestWriter.openOn(settings.disk(), file)) {
                fillPending(
                        writer,
                        given != null
                                ? given
                                : writer.snapshot().origin().root().toPath(),
                        null);
            }
            new IndexUpkeep(file, settings.listener()).afterHashing();
        }
        return tracker.result();
    }

    Snapshot capture(Path root, List<Path> leftOut) throws IOException {
        Path absoluteRoot = absolute(root);
        Path scratch = Files.createTempDirectory("cairn");
        try (Draft draft = new Draft(settings.disk(), scratch.resolve("live"), false, settings.companion())) {
            List<Path> ownFiles = ownFiles(leftOut);
            ownFiles.add(scratch);
            record(absoluteRoot, draft, ownFiles);
            if (settings.algorithm() != null) {
                try (DigestWriter writer = draft.openForDigests()) {
                    fillPending(writer, absoluteRoot, null);
                }
            }
            // The mappings keep the files alive after their names have gone.
            return draft.open();
        } finally {
            Files.delete(scratch);
        }
    }

    /** A run that only walks, and tells the listener nothing. */
    ScanRun quietWalk(WalkScope scope) {
        ScanListener deaf = new ScanListener() {};
        ScanSettings quiet = new ScanSettings(
                null, scope, true, settings.threads(), settings.zone(), deaf, settings.disk(), settings.mounts());
        return new ScanRun(quiet, tracker.anewFor(deaf));
    }

    long verify(Snapshot snapshot, Path root, Visitor<Discrepancy> visitor) throws IOException {
        SnapshotChecks.requireComparableDigests(List.of(snapshot));
        SnapshotChecks.verifyChecksumsOnce(List.of(snapshot));
        warnIfCompanionIgnored(snapshot);
        Path absoluteRoot = absoluteRootFor(snapshot, root);
        MissingDisks disks = new MissingDisks(this, snapshot, absoluteRoot);
        VerificationJob job = new VerificationJob(snapshot, disks.counting(visitor));
        new HashPass<>(snapshot, absoluteRoot, job).run(settings, tracker);
        disks.report();
        return job.judgedCount();
    }

    long verifyList(InputStream list, Path root, ListListener listener) throws IOException {
        ListedPaths paths = new ListedPaths(root);
        if (!Files.isDirectory(root)) {
            throw new NotDirectoryException(BytePath.of(root).toString());
        }
        return new ListVerification(paths, tracker, listener).run(new ListReader(list), settings.threads());
    }

    void fillPending(DigestWriter writer, Path root, @Nullable DigestJournal journal) throws IOException {
        new HashPass<>(writer.snapshot(), root, new PendingDigestsJob(writer, tracker, journal)).run(settings, tracker);
        // An update, which has the journal, keeps the earlier digests of such files and names its absent disks itself.
        if (journal == null && tracker.result().vanishedCount() > 0) {
            for (BytePath top : new VanishedDisks(writer.snapshot(), root).find()) {
                tracker.skipped(Skipped.diskMissing(top, MissingDisks.NONE_IS_HERE));
            }
            if (writer.snapshot().hasLostCompanion()) {
                String why = "without the companion, the files that vanished cannot be told from an absent disk";
                tracker.skipped(Skipped.diskMissing(BytePath.ROOT, why));
            }
        }
    }

    ScanResult dryRun(Path root, Path target, Consumer<BytePath> action) throws IOException {
        Path absoluteRoot = absolute(root);
        List<Path> ownFiles = Files.exists(target) ? ownFiles(List.of(target)) : List.of();
        TreeWalk.Sink sink = (batch, _) -> batch.forEachPath(path -> action.accept(BytePath.of(path)));
        new TreeWalk(absoluteRoot, ownFiles, settings, false).run(sink, tracker);
        return tracker.result();
    }

    /**
     * Writes a whole snapshot, with its digests pending, and returns the mount points that it met. The walk leaves out the
     * given files, and the draft's.
     */
    List<BytePath> record(Path root, Draft draft, List<Path> ownFiles) throws IOException {
        List<Path> leftOut = new ArrayList<>(ownFiles);
        leftOut.addAll(draft.temporaries());
        begin(draft, root);
        TreeWalk walk = new TreeWalk(root, leftOut, settings, draft.companionFile() != null);
        walk.run(draft::append, tracker);
        TreeMounts mounts = walk.mounts;
        draft.finish(
                settings.algorithm(),
                description()
                        .withMounts(
                                mounts.isRootMounted(),
                                mounts.met().stream().map(BytePath::toString).toList(),
                                mounts.stableInodes()));
        tracker.checkCancelled();
        return mounts.met();
    }

    void begin(Draft draft, Path root) throws IOException {
        draft.begin(BytePath.of(root), OffsetDateTime.now(settings.zone()));
    }

    ScanDescription description() {
        return settings.scope().describe(settings.skipsVirtual());
    }

    /** The given snapshots, and whatever of ours lies beside them. A scan leaves all these out. */
    static List<Path> ownFiles(List<Path> snapshots) throws IOException {
        List<Path> own = new ArrayList<>(snapshots);
        for (Path file : snapshots) {
            if (IdIndexFile.existsFor(file)) {
                own.add(IdIndexFile.pathFor(file));
            }
            CompanionNames names = CompanionNames.of(file);
            if (CompanionNames.isOursOrUnreadable(names.companion())) {
                own.add(names.companion());
            }
            if (DigestJournal.existsAt(names.journal())) {
                own.add(names.journal());
            }
            own.addAll(names.listStaged());
        }
        return own;
    }

    /** Whether a companion is wanted and can be written. If it cannot, the listener hears of that before any work. */
    boolean mayWriteCompanion(Path target) throws IOException {
        IOException obstacle = settings.companion() ? publisher(target).obstacle() : null;
        if (obstacle != null) {
            settings.listener().notice(new Notice.CompanionNotWritten(obstacle));
        }
        return settings.companion() && obstacle == null;
    }

    PairPublisher publisher(Path target) throws IOException {
        return new PairPublisher(settings.disk(), CompanionNames.of(target));
    }

    /** Commits a draft, and then the snapshot's index if it is to have one. */
    void publish(Draft draft, Path target, boolean withCompanion, @Nullable Snapshot replaced, IndexUpkeep index)
            throws IOException {
        FileReplacement companion = withCompanion ? draft.companionFile() : null;
        try (Arena arena = Arena.ofConfined()) {
            SnapshotLayout layout = draft.map(arena);
            // An update has hashed before it publishes, and a scan does so afterwards.
            boolean searchable = index.wantsSearchPart(layout, replaced != null);
            IdIndexFile ids = null;
            if (!searchable && index.wantsIdTable(layout)) {
                draft.snapshotFile.syncInBackground();
                if (companion != null) {
                    companion.syncInBackground();
                }
                ids = IdIndexFile.buildForWalkOrder(layout, arena);
            }
            Integer replacedChecksum =
                    replaced == null ? null : replaced.inner().layout().header().checksum();
            publisher(target).publish(draft.snapshotFile, layout.header().checksum(), companion, replacedChecksum);
            DigestJournal.discard(settings.disk(), CompanionNames.of(target).journal());
            if (searchable) {
                index.writeForSearches();
            } else if (ids != null) {
                index.writeIdTable(ids, layout);
            }
        }
    }

    /** The place where a snapshot's tree is said to be now. A file is refused in place of a directory. */
    static Path absoluteRootFor(Snapshot snapshot, Path root) throws IOException {
        Path absolute = absolute(root);
        if (!Files.isDirectory(absolute) && snapshot.entryCount() > 0 && !FileRoots.hasFileAsRoot(snapshot)) {
            throw new NotDirectoryException(root.toString());
        }
        return absolute;
    }

    /**
     * The root as an absolute path. Links in it stay as the user spelled them, unless removing {@code ..} would then
     * lead to another directory.
     */
    private static Path absolute(Path root) throws IOException {
        Path real = root.toRealPath();
        Path tidy = root.toAbsolutePath().normalize();
        return Files.exists(tidy) && Files.isSameFile(tidy, real) ? tidy : real;
    }
}
