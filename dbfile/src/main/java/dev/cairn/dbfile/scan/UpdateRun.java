package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Companion;
import dev.cairn.dbfile.DigestWriter;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.companion.CompanionNames;
import dev.cairn.dbfile.query.Suspects;
import dev.cairn.dbfile.scan.internal.absence.AbsentMounts;
import dev.cairn.dbfile.scan.internal.absence.KeptEntries;
import dev.cairn.dbfile.scan.internal.absence.RootDoubts;
import dev.cairn.dbfile.scan.internal.identity.Predecessors;
import dev.cairn.dbfile.scan.internal.identity.SnapshotPair;
import dev.cairn.dbfile.scan.internal.output.DigestJournal;
import dev.cairn.dbfile.scan.internal.output.Draft;
import dev.cairn.dbfile.scan.internal.output.OwnFiles;
import dev.cairn.dbfile.scan.internal.output.SnapshotCopy;
import dev.cairn.dbfile.scan.internal.output.StoppedUpdate;
import dev.cairn.dbfile.scan.internal.walk.ScanSettings;
import dev.cairn.dbfile.scan.internal.walk.WalkScope;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Carries out one {@link TreeScanner#update}: walk, add what could not be seen, find each file's predecessor, hash, and
 * publish. Unlike a scan, it hashes before it replaces the file, since the old digests may have taken days to compute.
 * Its draft always has a companion to work with, even if that is not to be published.
 */
record UpdateRun(
        ScanRun run,
        Path target,
        UpdateOptions options,
        Snapshot old,
        Path root,
        @Nullable StoppedUpdate stopped) {
    static ScanResult update(ScanRun given, Path target, UpdateOptions options) throws IOException {
        try (Snapshot old = Snapshot.open(target)) {
            old.verifyChecksum();
            ScanSettings settings = given.settings();
            given.warnIfCompanionIgnored(old);
            StoppedUpdate stopped =
                    DigestJournal.inspect(CompanionNames.of(target).journal(), checksumOf(old));
            HashAlgorithm algorithm = chooseAlgorithm(settings, old, rehashes(options, stopped));
            WalkScope scope = chooseScope(given, old, options);
            ScanRun run = new ScanRun(settings.with(algorithm, scope, settings.companion()), given.tracker());
            Path root = options.root != null
                    ? ScanRun.absoluteRootFor(old, options.root)
                    : old.origin().root().toPath();
            return new UpdateRun(run, target, options, old, root, stopped).update();
        }
    }

    private static int checksumOf(Snapshot snapshot) {
        return snapshot.inner().layout().header().checksum();
    }

    private static boolean rehashes(UpdateOptions options, @Nullable StoppedUpdate stopped) {
        return options.rehash || (stopped != null && stopped.wasRehash());
    }

    private static @Nullable HashAlgorithm chooseAlgorithm(ScanSettings settings, Snapshot old, boolean rehash) {
        return Optional.ofNullable(settings.algorithm())
                .or(old::hashAlgorithm)
                .orElse(rehash ? HashAlgorithm.SHA_256 : null);
    }

    private static WalkScope chooseScope(ScanRun run, Snapshot old, UpdateOptions options) {
        if (options.keepFilters) {
            return WalkScope.of(old);
        }
        WalkScope scope = run.settings().scope();
        if (!scope.isFiltered() && old.companion().filter(Companion::isFiltered).isPresent()) {
            run.notice(new Notice.FiltersDropped());
        }
        return scope;
    }

    private ScanResult update() throws IOException {
        requireSuspectsCanBeFollowed();
        ScanSettings settings = run.settings();
        try (Draft walked = newDraft();
                SnapshotCopy copy =
                        options.copy == null ? null : new SnapshotCopy(settings.disk(), options.copy, target);
                KeptEntries kept = new KeptEntries(old)) {
            boolean withCompanion = run.mayWriteCompanion(walked);
            List<Path> ownFiles = OwnFiles.of(List.of(target));
            if (copy != null) {
                ownFiles.addAll(copy.ownFiles());
            }
            walk(walked, ownFiles, kept);
            try (Draft merged = kept.isEmpty() ? null : newDraft()) {
                if (merged != null) {
                    merge(walked, kept, merged);
                }
                Draft draft = merged != null ? merged : walked;
                UpdateSummary summary = compareAndHash(draft, withCompanion);
                run.tracker().checkCancelled();
                if (copy != null) {
                    copy.save(old, cause -> run.notice(new Notice.CompanionNotWritten(cause)));
                }
                draft.publish(withCompanion, checksumOf(old), run.indexUpkeep(target));
                return run.tracker().result(Optional.of(summary));
            }
        }
    }

    private WalkScope scope() {
        return run.settings().scope();
    }

    private Draft newDraft() throws IOException {
        return new Draft(run.settings().disk(), target, true, true);
    }

    private boolean keepsAlgorithm() {
        return old.hashAlgorithm().equals(Optional.ofNullable(run.settings().algorithm()));
    }

    /** Refuses an update that would forget which files are suspect. */
    private void requireSuspectsCanBeFollowed() throws IOException {
        if (options.accept) {
            return;
        }
        if (Suspects.mayBeHidden(old)) {
            String reason = "its companion may list suspect files, which would be forgotten; restore the companion, or "
                    + "accept the files as they are";
            throw new FileSystemException(target.toString(), null, reason);
        }
        if (!keepsAlgorithm()) {
            // Digests of another algorithm cannot be compared with the old ones.
            Suspects.forEach(old, entry -> {
                String reason = entry.path() + " is suspect; restore or accept it before changing the algorithm";
                throw new FileSystemException(target.toString(), null, reason);
            });
        }
    }

    private void walk(Draft draft, List<Path> ownFiles, KeptEntries kept) throws IOException {
        if (Files.notExists(root)) {
            requireForce("is missing");
            draft.begin(BytePath.of(root), OffsetDateTime.now(run.settings().zone()));
            draft.finish(run.settings().algorithm(), scope().describe());
            return;
        }
        if (options.force) {
            run.record(root, draft, ownFiles, ScanRun.Review.NONE);
            return;
        }
        List<BytePath> mounts = run.record(root, draft, ownFiles, skipped -> keepIfUnseen(skipped, kept));
        if (run.tracker().result().entryCount() <= 1 && old.entryCount() > 1 && kept.isEmpty()) {
            requireForce("has become empty");
        }
        if (kept.mayHaveRenamedDirectories()) {
            try (Snapshot walked = draft.open()) {
                kept.followRenamedDirectories(new SnapshotPair(old, walked));
            }
        }
        if (!mounts.isEmpty() || !AbsentMounts.mountPointsOf(old).isEmpty()) {
            keepAbsentMounts(draft, kept);
        }
    }

    /** A directory that vanishes under the walk may only have been renamed, which the next update will see. */
    private Skipped keepIfUnseen(Skipped skipped, KeptEntries kept) throws IOException {
        boolean vanished = skipped.reason() == Skipped.Reason.VANISHED;
        if (vanished && !old.children(skipped.path()).next()) {
            return skipped;
        }
        kept.keepUnreadable(skipped.path());
        return vanished ? Skipped.of(skipped.path(), Skipped.Reason.DIRECTORY_LOST) : skipped;
    }

    private void keepAbsentMounts(Draft draft, KeptEntries kept) throws IOException {
        try (Snapshot walked = draft.open()) {
            AbsentMounts mounts = new AbsentMounts(new SnapshotPair(old, walked), scope());
            for (AbsentMounts.Absent absent : mounts.find()) {
                kept.keepAbsentMount(absent.path());
                run.tracker().skipped(Skipped.diskMissing(absent.path(), absent.reason()));
            }
        }
    }

    private void merge(Draft walked, KeptEntries kept, Draft merged) throws IOException {
        try (Snapshot seen = walked.open()) {
            kept.merge(new SnapshotPair(old, seen), merged);
        }
        walked.close();
        try (Snapshot whole = merged.open()) {
            run.tracker().recount(whole);
        }
    }

    private UpdateSummary compareAndHash(Draft draft, boolean withCompanion) throws IOException {
        if (run.settings().algorithm() == null) {
            try (Snapshot current = draft.open()) {
                return compareAndHash(current, null, draft, withCompanion);
            }
        }
        try (DigestWriter writer = draft.openForDigests()) {
            return compareAndHash(writer.snapshot(), writer, draft, withCompanion);
        }
    }

    private UpdateSummary compareAndHash(
            Snapshot current, @Nullable DigestWriter writer, Draft draft, boolean withCompanion) throws IOException {
        SnapshotPair pair = new SnapshotPair(old, current);
        try (Predecessors predecessors = new Predecessors(pair)) {
            String doubt = options.force ? null : new RootDoubts(root, pair, predecessors, scope()).find();
            if (doubt != null) {
                requireForce(doubt);
            }
            long suspectCount = writer == null ? 0 : hash(pair, writer, predecessors, draft, withCompanion);
            return new ChangeCount(pair, predecessors).summarise(suspectCount);
        }
    }

    private long hash(
            SnapshotPair pair, DigestWriter writer, Predecessors predecessors, Draft draft, boolean withCompanion)
            throws IOException {
        DigestCarrier carrier = new DigestCarrier(pair, writer, predecessors, options, run.tracker());
        if (keepsAlgorithm()) {
            carrier.carryUnchanged(rehashes(options, stopped));
        }
        try (DigestJournal journal = new DigestJournal(
                run.settings().disk(),
                CompanionNames.of(target),
                checksumOf(old),
                writer,
                pair.newRows(),
                options.trustTimes)) {
            takeUpProgress(journal);
            run.hash(pair.current(), root, new PendingDigestsJob(writer, run.tracker(), journal));
        }
        if (!keepsAlgorithm()) {
            return 0;
        }
        long suspectCount = carrier.judge(withCompanion ? draft.companionOutput() : null);
        draft.companionOutput().finishExpected();
        carrier.reportDroppedSuspects(root);
        return suspectCount;
    }

    private void takeUpProgress(DigestJournal journal) throws IOException {
        boolean rehash = rehashes(options, stopped);
        if (stopped != null) {
            if (stopped.wasRehash() && !options.rehash) {
                run.notice(new Notice.RehashContinued(stopped.journal()));
            }
            if (rehash && stopped.isTooOldForRehash()) {
                run.notice(new Notice.ProgressExpired(stopped.lastWritten()));
            } else {
                long restored = journal.restore();
                if (restored > 0) {
                    run.notice(new Notice.ProgressReused(restored, stopped.lastWritten()));
                }
            }
        }
        if (rehash) {
            journal.markAsRehash();
        }
    }

    private void requireForce(String state) throws IOException {
        if (!options.force) {
            String problem = Files.exists(root) && filtersLeaveOutEveryFile()
                    ? "the filters leave out all of its files; change them"
                    : "its root " + BytePath.of(root) + " " + state + "; mount the disk, give its new root";
            throw new FileSystemException(target.toString(), null, problem + ", or force the update to record that");
        }
    }

    private boolean filtersLeaveOutEveryFile() throws IOException {
        for (EntryCursor entry = old.cursor(); entry.next(); ) {
            boolean directory = entry.type() == FileType.DIRECTORY;
            boolean counts = !entry.path().equals(BytePath.ROOT) && (!directory || old.fileCount() == 0);
            if (counts && scope().reaches(entry.path(), directory)) {
                return false;
            }
        }
        return old.entryCount() > 1;
    }
}
