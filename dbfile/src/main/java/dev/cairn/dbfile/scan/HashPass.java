package dev.cairn.dbfile.scan;

import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.SaturatingMath;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Reads a snapshot's files on several threads, while the calling thread reports findings and progress.
 *
 * @param <F> a finding, which is what the job reports about a file
 */
final class HashPass<F> implements FileHasher.ReadListener {
    private final Snapshot snapshot;
    private final Path root;
    private final Job<F> job;
    private final HashQueue<F> queue;

    private final AtomicLong filesDone = new AtomicLong();
    private final AtomicLong totalBytesRead = new AtomicLong();
    private final AtomicLong filesHashed = new AtomicLong();
    private final AtomicLong bytesHashed = new AtomicLong();

    /**
     * Chooses the files and handles their digests. All methods but {@link #report} and {@link #files} run on the worker
     * threads.
     */
    interface Job<F> {
        /** A new cursor over the entries to look at. */
        EntryCursor files();

        /** Whether the file is expected to be read, which is for the totals of the progress. */
        boolean needsContent(EntryCursor entry) throws IOException;

        /** How the thread with this hasher is to find each file. */
        default Locator locator(FileHasher hasher) {
            return hasher::stat;
        }

        /** Looks at a file that the hasher has just described, and has it hashed if need be. */
        Outcome<F> examine(EntryCursor entry, FileStatus file, FileHasher hasher) throws IOException;

        /** The finding for a file that has gone or cannot be read. */
        F failed(BytePath path, IOException failure);

        /** Receives a batch's digests together; null for a file that gave none. */
        void batchDone(long[] indexes, @Nullable Digest[] digests) throws IOException;

        /** Returns false to end the pass. */
        boolean report(F finding) throws IOException;
    }

    /** Has a hasher describe the file that was recorded under a path. */
    interface Locator {
        FileStatus stat(byte[] path) throws IOException;
    }

    /** What became of one file: a digest to keep, something to report, or neither. */
    record Outcome<F>(@Nullable Digest digest, @Nullable F finding) {}

    HashPass(Snapshot snapshot, Path root, Job<F> job) {
        this.snapshot = snapshot;
        this.root = root;
        this.job = job;
        this.queue = new HashQueue<>(job.files());
    }

    void run(ScanSettings settings, ScanTracker tracker) throws IOException {
        long totalFiles = 0;
        long totalBytes = 0;
        for (EntryCursor entry = job.files(); entry.next(); ) {
            if (entry.type() == FileType.REGULAR_FILE) {
                totalFiles++;
                totalBytes = SaturatingMath.sum(totalBytes, job.needsContent(entry) ? entry.sizeBytes() : 0);
            }
        }
        if (totalFiles == 0) {
            return;
        }
        // Opening the root first makes a missing root one failure, not one for each file.
        RootLocation location = new RootLocation(root);
        location.openReader().close();
        tracker.report(progress(totalFiles, totalBytes));
        tracker.checkCancelled();
        HashAlgorithm algorithm = snapshot.hashAlgorithm().orElseThrow();
        TreeMounts mounts = new TreeMounts(root, settings.mounts().get());
        try (SharedDigests shared = new SharedDigests(algorithm.digestBytes());
                WorkerThreads workers = newWorkers(location, algorithm, mounts, shared)) {
            int initial = (int) Math.min(settings.threads().initial(), totalFiles);
            workers.start(initial, (int) Math.min(settings.threads().spare(), totalFiles - initial));
            for (boolean goOn = true; goOn && !queue.isDone(); ) {
                tracker.checkCancelled();
                workers.checkFailure();
                workers.growIfIdle();
                for (F finding : queue.takeFindings()) {
                    goOn = goOn && job.report(finding);
                }
                if (tracker.isReportDue()) {
                    tracker.report(progress(totalFiles, totalBytes));
                }
            }
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            throw new ScanCancelledException();
        }
        tracker.report(progress(totalFiles, totalBytes));
        tracker.hashed(filesHashed.get(), bytesHashed.get());
    }

    private Progress progress(long totalFiles, long totalBytes) {
        return new Progress(Progress.Phase.HASHING, filesDone.get(), totalBytesRead.get(), totalFiles, totalBytes);
    }

    private WorkerThreads newWorkers(
            RootLocation location, HashAlgorithm algorithm, TreeMounts mounts, SharedDigests shared) {
        return new WorkerThreads(
                "cairn-hash",
                () -> {
                    try (FileHasher hasher = new FileHasher(location, algorithm, mounts, shared, this)) {
                        hashBatches(hasher);
                    }
                    return null;
                },
                queue::stop);
    }

    private void hashBatches(FileHasher hasher) throws IOException, InterruptedException {
        EntryCursor entry = snapshot.cursor();
        Locator locator = job.locator(hasher);
        for (HashQueue.Batch<F> batch = queue.claim(); batch != null; batch = queue.claim()) {
            @Nullable Digest[] digests = new Digest[batch.size];
            try {
                for (int i = 0; i < batch.size; i++) {
                    entry.moveTo(batch.indexes[i]);
                    Outcome<F> outcome = examine(entry, locator, hasher);
                    filesDone.incrementAndGet();
                    digests[i] = outcome.digest();
                    if (outcome.finding() != null) {
                        batch.findings.add(outcome.finding());
                    }
                }
            } finally {
                job.batchDone(batch.indexes, digests);
            }
            queue.complete(batch);
        }
    }

    private Outcome<F> examine(EntryCursor entry, Locator locator, FileHasher hasher) throws IOException {
        byte[] path = entry.path().toBytes();
        try {
            return job.examine(entry, locator.stat(path), hasher);
        } catch (SnapshotFormatException | ScanCancelledException fatal) {
            throw fatal;
        } catch (IOException failure) {
            return new Outcome<>(null, job.failed(BytePath.of(path), failure));
        }
    }

    @Override
    public boolean bytesDone(long bytes) {
        totalBytesRead.addAndGet(bytes);
        return !queue.isStopped();
    }

    @Override
    public void fileRead(long sizeBytes) {
        filesHashed.incrementAndGet();
        bytesHashed.addAndGet(sizeBytes);
    }
}
