package dev.cairn.dbfile.scan;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.tree.MountTable;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Visitor;
import dev.cairn.dbfile.scan.internal.threads.StoppedException;
import dev.cairn.dbfile.scan.internal.threads.ThreadCount;
import dev.cairn.dbfile.scan.internal.walk.ScanSettings;
import dev.cairn.dbfile.scan.internal.walk.WalkScope;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Records directory trees as snapshots, walking and hashing on all cores. The entries are the same, in walk order,
 * whatever the number of threads.
 *
 * <p>A root may also be a single file, which is then the only entry, under the path {@link BytePath#ROOT}.
 *
 * <p>Links are recorded and never followed, except as the root. Only regular files are opened. What cannot be read is
 * reported to the {@link ScanListener} and the scan goes on; only an unreadable root or a failure to write ends it. The
 * heap it needs grows with the largest directory, not with the tree, and it holds at most three descriptors a thread at
 * any depth.
 *
 * <p>A scanner is safe for many threads. Each call starts threads of its own, and they have ended when it returns.
 *
 * {@snippet :
 * TreeScanner scanner = TreeScanner.builder().hash(HashAlgorithm.SHA_256).build();
 * ScanResult result = scanner.scan(root, file);
 * boolean everythingWasRead = result.isComplete();
 * }
 */
public final class TreeScanner {
    /** The most threads that a scan may use. */
    public static final int MAX_THREADS = ThreadCount.MAX;

    private final ScanSettings settings;
    private final ScanListener listener;
    private volatile boolean cancelled;

    private TreeScanner(ScanSettings settings, ScanListener listener) {
        this.settings = settings;
        this.listener = listener;
    }

    /** Starts from the defaults: no hashing, no filter, a companion, a thread for each core, the system's zone. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Records {@code root} in a new file. The file appears once its entries are complete, and digests are then filled
     * in. So a scan that is stopped in any way leaves either no snapshot or one to {@link #resume}.
     *
     * <p>An existing {@linkplain Snapshot#writeIndex index} is renewed. A snapshot of a million entries or more gets
     * one unasked, which serves lookups, and also searches if the scan hashes.
     *
     * @throws java.nio.file.FileAlreadyExistsException if the file exists
     * @throws ScanCancelledException if the scanner is cancelled or the thread is interrupted
     */
    public ScanResult scan(Path root, Path file) throws IOException {
        return run(run -> run.scan(root, file, false));
    }

    /**
     * Records {@code root} in a file that atomically replaces any of that name once the new entries are complete.
     * Digests are filled in after that, so to keep the old ones until the end, use {@link #update}. The listener hears
     * of each {@linkplain Notice.SuspectForgotten suspect file} that is forgotten.
     *
     * @throws java.nio.file.AccessDeniedException if the file exists and is not writable
     * @throws ScanCancelledException if the scanner is cancelled or the thread is interrupted
     */
    public ScanResult scanReplacing(Path root, Path file) throws IOException {
        return run(run -> run.scan(root, file, true));
    }

    /**
     * Passes on the paths that a scan into {@code file} would record, in order, and writes nothing.
     *
     * @param file the snapshot that a real scan would write, which is left out if it lies in the tree
     */
    public ScanResult dryRun(Path root, Path file, Consumer<BytePath> action) throws IOException {
        return run(run -> run.dryRun(root, file, action));
    }

    /**
     * Fills in a snapshot's pending digests, with its own algorithm. Without a hash table there are none.
     *
     * @throws dev.cairn.dbfile.SnapshotFormatException if the file is not a snapshot, or its checksum is wrong
     */
    public ScanResult resume(Path file) throws IOException {
        return run(run -> run.resume(file, null));
    }

    /**
     * Fills in a snapshot's pending digests from a tree that is now at another place. The snapshot keeps its recorded
     * root.
     *
     * @throws dev.cairn.dbfile.SnapshotFormatException if the file is not a snapshot, or its checksum is wrong
     */
    public ScanResult resume(Path file, Path root) throws IOException {
        return run(run -> run.resume(file, Objects.requireNonNull(root)));
    }

    /**
     * Scans a snapshot's root again, and reads only the files that have a new size, time, inode or change time. Digests
     * follow files that are moved. The old file is replaced only when the new one is whole and hashed, so it survives
     * any failure, and the next update goes on with the hashing where a stopped one left off.
     *
     * <p>A file with other content under the same time is {@linkplain ScanListener#suspect suspect}, and {@link
     * #verify} calls it corrupt until it is restored or {@linkplain UpdateOptions#accept accepted}. What lies under an
     * unreadable directory or an absent mount is kept as it was, and is {@linkplain ScanListener#skipped reported}.
     * This scanner's filters apply, unless the update is to {@linkplain UpdateOptions#keepFilters keep the snapshot's}.
     *
     * @return a result that has the {@linkplain ScanResult#changes changes}
     * @throws dev.cairn.dbfile.SnapshotFormatException if the file is not a snapshot, or its checksum is wrong
     * @throws IOException if the root is missing, has become empty or looks like another disk, unless the update is
     *     {@linkplain UpdateOptions#force forced}
     */
    public ScanResult update(Path file, UpdateOptions options) throws IOException {
        return run(run -> UpdateRun.update(run, file, options));
    }

    /**
     * Records {@code root} in a snapshot that has no name on any disk, to compare with another.
     *
     * @param leftOut snapshot files that may lie in the tree, and are not part of it
     * @return a snapshot that the caller must close
     */
    public Snapshot capture(Path root, Path... leftOut) throws IOException {
        return run(run -> run.capture(root, List.of(leftOut)));
    }

    /**
     * Reads a snapshot's regular files again under {@code root}, which may be a copy of the original. The visitor
     * receives, in order, each that is not as recorded. A file with its recorded content is intact, whatever its time.
     * Of a file whose digest is pending, only the type, size and time are compared. A file that is not at its path is
     * sought under the other Unicode forms of its names, except those that the snapshot records too.
     *
     * <p>Other content is corrupt if the file has the <i>same time</i>: the recorded one, or exactly what a copy to a
     * coarser file system would make of it, or either of those moved by exactly an hour.
     *
     * <p>If the missing files look like those of an absent or wrong disk, the listener {@linkplain
     * ScanListener#diskMissing hears of that}.
     *
     * @return how many files were found intact or corrupt
     * @throws IllegalArgumentException if the snapshot has no hash table
     * @throws dev.cairn.dbfile.SnapshotFormatException if the snapshot's checksum is wrong
     */
    public long verify(Snapshot snapshot, Path root, Visitor<Discrepancy> visitor) throws IOException {
        return run(run -> run.verify(snapshot, root, visitor));
    }

    /**
     * Checks the files that a checksum list names under {@code root}. The list is one of md5sum or the sha sums, in GNU
     * or BSD form, or one of hashdeep. It may have a byte-order mark, CRLF and comments. No path in it is followed
     * outside the root, whether by {@code ..}, by being absolute or by a symbolic link. Progress has no totals.
     *
     * @param list read to its end, and left open
     * @return how many files were found intact
     */
    public long verifyList(InputStream list, Path root, ListListener listener) throws IOException {
        return run(run -> run.verifyList(list, root, listener));
    }

    /** Makes this scanner's running and future calls throw {@link ScanCancelledException}. It does not wait. */
    public void cancel() {
        cancelled = true;
    }

    private <R> R run(Task<R> task) throws IOException {
        ScanTracker tracker = new ScanTracker(listener, () -> cancelled);
        tracker.checkCancelled();
        try {
            return task.apply(new ScanRun(settings, tracker));
        } catch (ClosedByInterruptException | StoppedException interrupt) {
            throw new ScanCancelledException();
        }
    }

    private interface Task<R> {
        R apply(ScanRun run) throws IOException;
    }

    /** Settings for a scanner. For one thread. */
    public static final class Builder {
        private @Nullable HashAlgorithm algorithm;
        private WalkScope scope = WalkScope.EVERYTHING;
        private boolean companion = true;
        private ThreadCount threads = ThreadCount.automatic();
        private @Nullable ZoneId zone;
        private ScanListener listener = new ScanListener() {};

        // Only tests change these.
        Disk disk = Disk.system();
        Supplier<MountTable> mounts = MountTable::read;

        private Builder() {}

        /** Also records a digest of each regular file. The scan then does not enter /proc, /sys and their like. */
        public Builder hash(HashAlgorithm algorithm) {
            this.algorithm = Objects.requireNonNull(algorithm);
            return this;
        }

        /** Records only what the filter accepts. */
        public Builder filter(ScanFilter filter) {
            scope = new WalkScope(RuleFilter.unwrap(filter), scope.oneFileSystem(), scope.skipsVirtual());
            return this;
        }

        /** Whether to record a mount point without entering it. */
        public Builder oneFileSystem(boolean oneFileSystem) {
            scope = new WalkScope(scope.filter(), oneFileSystem, scope.skipsVirtual());
            return this;
        }

        /**
         * Uses the filter that a snapshot was taken with, and enters mount points only if its scan did.
         *
         * @throws IllegalArgumentException if the snapshot has no companion, or its filter was a program's own
         */
        public Builder filtersOf(Snapshot snapshot) {
            scope = WalkScope.of(snapshot);
            return this;
        }

        /**
         * Whether to write a {@linkplain dev.cairn.dbfile.Companion companion file} beside the snapshot, as by default.
         * If not, one that is there is deleted with the snapshot that it belongs to.
         */
        public Builder companion(boolean companion) {
            this.companion = companion;
            return this;
        }

        /**
         * Fixes the number of threads. One suits a spinning disk, and a few dozen a network file system. By default
         * there is one for each core, and more are added while they wait for the disk, up to 32 in all.
         *
         * @throws IllegalArgumentException unless it is from 1 to {@link #MAX_THREADS}
         */
        public Builder threads(int threads) {
            if (threads < 1 || threads > MAX_THREADS) {
                throw new IllegalArgumentException("threads must be from 1 to " + MAX_THREADS + ", not " + threads);
            }
            this.threads = ThreadCount.exactly(threads);
            return this;
        }

        /** Sets the zone whose offsets are stored with times. */
        public Builder zone(ZoneId zone) {
            this.zone = Objects.requireNonNull(zone);
            return this;
        }

        /** Sets the listener that is told of progress and warnings. */
        public Builder listener(ScanListener listener) {
            this.listener = Objects.requireNonNull(listener);
            return this;
        }

        /** A scanner with these settings. */
        public TreeScanner build() {
            ZoneId chosenZone = zone != null ? zone : ZoneId.systemDefault();
            return new TreeScanner(
                    new ScanSettings(algorithm, scope, companion, threads, chosenZone, disk, mounts), listener);
        }
    }
}
