package dev.cairn.tools;

import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.scan.TreeScanner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The two sides of a comparison. Each is a snapshot, or a directory that is scanned on the spot. */
final class Sides {
    private final Console console;
    private final ScanReporter reporter;
    private final OpenSnapshots open;
    private final boolean needDigests;
    private final List<Path> files = new ArrayList<>();
    private HashAlgorithm algorithm = HashAlgorithm.SHA_256;

    interface Comparison {
        int run(Snapshot left, Snapshot right) throws IOException;
    }

    private Sides(Console console, OpenSnapshots open, boolean needDigests) {
        this.console = console;
        this.reporter = new ScanReporter(console, false);
        this.open = open;
        this.needDigests = needDigests;
    }

    /**
     * Runs a comparison. If part of a directory could not be read, success becomes {@link Exit#INCOMPLETE}.
     *
     * @param right null for the root of the left snapshot
     * @param needDigests whether to hash a directory, with the other side's algorithm
     */
    static int compare(Path left, @Nullable Path right, boolean needDigests, Console console, Comparison comparison)
            throws IOException {
        return Snapshots.watching(right == null ? List.of(left) : List.of(left, right), () -> {
            try (OpenSnapshots open = new OpenSnapshots()) {
                Sides sides = new Sides(console, open, needDigests);
                int status = sides.compare(left, right, comparison);
                return status == Exit.DONE && sides.reporter.hasFailures() ? Exit.INCOMPLETE : status;
            }
        });
    }

    private int compare(Path left, @Nullable Path right, Comparison comparison) throws IOException {
        Snapshot leftFile = right != null && Files.isDirectory(left) ? null : openFile(left);
        Snapshot rightFile = right == null || Files.isDirectory(right) ? null : openFile(right);
        Snapshot leftSide = leftFile != null ? leftFile : capture(left);
        Path rightRoot = right != null ? right : leftSide.origin().root().toPath();
        return comparison.run(leftSide, rightFile != null ? rightFile : capture(rightRoot));
    }

    private Snapshot openFile(Path file) throws IOException {
        Snapshot snapshot = open.add(Snapshot.open(file));
        if (needDigests) {
            algorithm = Snapshots.requireHashTable(snapshot);
        }
        files.add(file);
        return snapshot;
    }

    private Snapshot capture(Path directory) throws IOException {
        TreeScanner.Builder builder = TreeScanner.builder().listener(reporter);
        TreeScanner scanner = (needDigests ? builder.hash(algorithm) : builder).build();
        Snapshot snapshot = Interruption.guard(
                scanner::cancel,
                console,
                () -> "nothing was compared",
                () -> open.add(scanner.capture(directory, files)));
        console.clearStatus();
        return snapshot;
    }
}
