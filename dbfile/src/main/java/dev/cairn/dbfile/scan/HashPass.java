package dev.cairn.dbfile.scan;

import dev.cairn.core.internal.tree.DirectoryReader;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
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

        /** Whether to read the file, or only to see that it is still there. */
        boolean needsContent(EntryCursor entry) throws IOException;

        @Nullable
        F hashed(EntryCursor entry, Digest digest) throws IOException;

        F skipped(Skipped skipped);

        /** Receives a batch's digests together; null for a file that gave none. */
        void batchDone(long[] indexes, @Nullable Digest[] digests) throws IOException;

        /** Returns false to end the pass. */
        boolean report(F finding) throws IOException;
    }

    HashPass(Snapshot snapshot, Path root, Job<F> job) {
        this.snapshot = snapshot;
        this.root = root;
        this.job = job;
        this.queue = new HashQueue<>(job.files());
    }

    void run(int threads, ScanTracker tracker) throws IOException {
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
        DirectoryReader.open(root).close();
        tracker.report(progress(totalFiles, totalBytes));
        tracker.checkCancelled();
        try (WorkerThreads workers = newWorkers()) {
            workers.start("cairn-hash", (int) Math.min(threads, totalFiles));
            for (boolean goOn = true; goOn && !queue.isDone(); ) {
                tracker.checkCancelled();
                workers.checkFailure();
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

    private WorkerThreads newWorkers() {
        return new WorkerThreads(
                () -> {
                    hashBatches();
                    return null;
                },
                queue::stop);
    }

    private void hashBatches() throws IOException, InterruptedException {
        EntryCursor entry = snapshot.cursor();
        try (FileHasher hasher = new FileHasher(root, snapshot.hashAlgorithm().orElseThrow(), this)) {
            for (HashQueue.Batch<F> batch = queue.claim(); batch != null; batch = queue.claim()) {
                @Nullable Digest[] digests = new Digest[batch.size];
                try {
                    for (int i = 0; i < batch.size; i++) {
                        entry.moveTo(batch.indexes[i]);
                        digests[i] = examine(entry, hasher, batch);
                    }
                } finally {
                    job.batchDone(batch.indexes, digests);
                }
                queue.complete(batch);
            }
        }
    }

    private @Nullable Digest examine(EntryCursor entry, FileHasher hasher, HashQueue.Batch<F> batch)
            throws IOException {
        boolean readContent = job.needsContent(entry);
        Skipped skipped = hasher.examine(entry, readContent);
        filesDone.incrementAndGet();
        if (skipped != null) {
            batch.findings.add(job.skipped(skipped));
            return null;
        }
        if (!readContent) {
            return null;
        }
        filesHashed.incrementAndGet();
        bytesHashed.addAndGet(entry.sizeBytes());
        Digest digest = Digest.of(hasher.digest());
        F finding = job.hashed(entry, digest);
        if (finding != null) {
            batch.findings.add(finding);
        }
        return digest;
    }

    @Override
    public boolean bytesRead(int bytes) {
        totalBytesRead.addAndGet(bytes);
        return !queue.isStopped();
    }
}
