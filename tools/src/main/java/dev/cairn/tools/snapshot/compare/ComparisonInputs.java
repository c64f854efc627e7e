package dev.cairn.tools.snapshot.compare;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.scan.Progress;
import dev.cairn.dbfile.scan.ScanListener;
import dev.cairn.dbfile.scan.Skipped;
import dev.cairn.dbfile.scan.TreeScanner;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Interruption;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.snapshot.CompanionFiles;
import dev.cairn.tools.snapshot.DigestChecks;
import dev.cairn.tools.snapshot.MappedSnapshots;
import dev.cairn.tools.snapshot.scan.ScanReporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Opens the sides of {@code diff} and {@code tosync}. A directory is scanned into a temporary snapshot. */
final class ComparisonInputs {
    private final Console console;
    private final ScanReporter reporter;
    private final MappedSnapshots open;
    private final Digests digests;
    private final Scope scope;
    private final List<Path> snapshotFiles = new ArrayList<>();
    private @Nullable HashAlgorithm algorithm;

    /** When to hash the files of a side that is a directory. The algorithm is that of the other side's snapshot. */
    enum Digests {
        NEVER,
        IF_THE_OTHER_SIDE_HAS_THEM,
        /** Always hash, and refuse a snapshot that has no digests. */
        ALWAYS
    }

    /** How much to record of a side that is a directory. */
    enum Scope {
        EVERYTHING,
        /** If the directory is the root of the other side's snapshot, apply that snapshot's filters. */
        AS_SCANNED
    }

    interface Comparison {
        int run(Snapshot left, Snapshot right, UnreadablePaths unreadablePaths) throws IOException;
    }

    private ComparisonInputs(Console console, MappedSnapshots open, Digests digests, Scope scope) {
        this.scope = scope;
        this.console = console;
        this.reporter = new ScanReporter(console, false);
        this.open = open;
        this.digests = digests;
        this.algorithm = digests == Digests.ALWAYS ? HashAlgorithm.SHA_256 : null;
    }

    /**
     * Runs a comparison. If part of a directory could not be read, success becomes {@link ExitStatus#INCOMPLETE}.
     *
     * @param right null for the root of the left snapshot
     */
    static int compare(
            Path left, @Nullable Path right, Digests digests, Scope scope, Console console, Comparison comparison)
            throws IOException {
        return MappedSnapshots.readAll(right == null ? List.of(left) : List.of(left, right), open -> {
            ComparisonInputs inputs = new ComparisonInputs(console, open, digests, scope);
            int status = inputs.compare(left, right, comparison);
            return status == ExitStatus.DONE && inputs.reporter.hasFailures() ? ExitStatus.INCOMPLETE : status;
        });
    }

    private int compare(Path left, @Nullable Path right, Comparison comparison) throws IOException {
        UnreadablePaths unreadablePaths = new UnreadablePaths(new HashSet<>(), new HashSet<>());
        Snapshot leftFile = right != null && Files.isDirectory(left) ? null : openFile(left);
        Snapshot rightFile = right == null || Files.isDirectory(right) ? null : openFile(right);
        Snapshot leftSide = leftFile != null ? leftFile : capture(left, rightFile, unreadablePaths.left());
        Path rightRoot = right != null ? right : leftSide.origin().root().toPath();
        Snapshot rightSide = rightFile != null ? rightFile : capture(rightRoot, leftFile, unreadablePaths.right());
        return comparison.run(leftSide, rightSide, unreadablePaths);
    }

    private Snapshot openFile(Path file) throws IOException {
        Snapshot snapshot = open.add(Snapshot.open(file));
        algorithm = switch (digests) {
            case NEVER -> null;
            case IF_THE_OTHER_SIDE_HAS_THEM -> snapshot.hashAlgorithm().orElse(null);
            case ALWAYS -> DigestChecks.requireHashTable(snapshot);
        };
        CompanionFiles.warnIfIgnored(snapshot, console);
        snapshotFiles.add(file);
        return snapshot;
    }

    private Snapshot capture(Path directory, @Nullable Snapshot otherSide, Set<BytePath> unreadable)
            throws IOException {
        TreeScanner.Builder builder = TreeScanner.builder().listener(new ScanListener() {
            @Override
            public void progress(Progress progress) {
                reporter.progress(progress);
            }

            @Override
            public void skipped(Skipped skipped) {
                reporter.skipped(skipped);
                if (skipped.reason() == Skipped.Reason.UNREADABLE || skipped.reason() == Skipped.Reason.DISK_MISSING) {
                    unreadable.add(skipped.path());
                }
            }
        });
        if (scope == Scope.AS_SCANNED && otherSide != null && isRootOf(otherSide, directory)) {
            useStoredFilters(otherSide, builder);
        }
        TreeScanner scanner = (algorithm != null ? builder.hash(algorithm) : builder).build();
        Snapshot snapshot = Interruption.runCancellable(
                scanner::cancel,
                console,
                () -> "nothing was compared",
                () -> open.add(scanner.capture(directory, snapshotFiles.toArray(Path[]::new))));
        console.clearStatus();
        return snapshot;
    }

    private static boolean isRootOf(Snapshot snapshot, Path directory) {
        try {
            return Files.isSameFile(snapshot.origin().root().toPath(), directory);
        } catch (IOException | InvalidPathException rootIsNotOnThisMachine) {
            return false;
        }
    }

    private void useStoredFilters(Snapshot snapshot, TreeScanner.Builder builder) {
        snapshot.companion().ifPresent(companion -> {
            if (companion.hasCustomFilter()) {
                builder.oneFileSystem(companion.oneFileSystem());
                console.complain(PathText.of(snapshot.file())
                        + ": its filter was a program's own, so what that left out is shown as a difference");
            } else {
                builder.filtersOf(snapshot);
            }
        });
    }
}
