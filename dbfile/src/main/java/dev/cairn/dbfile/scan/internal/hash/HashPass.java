package dev.cairn.dbfile.scan.internal.hash;

import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.SaturatingMath;
import dev.cairn.dbfile.scan.internal.threads.OrderedWork;
import dev.cairn.dbfile.scan.internal.threads.Ticker;
import dev.cairn.dbfile.scan.internal.threads.WorkerThreads;
import dev.cairn.dbfile.scan.internal.walk.RootLocation;
import dev.cairn.dbfile.scan.internal.walk.ScanSettings;
import dev.cairn.dbfile.scan.internal.walk.TreeMounts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Reads a snapshot's files on several threads, while the caller reports progress and findings of type F. */
public final class HashPass<F> implements FileHasher.ReadListener {
    private static final int BATCH_FILES = 128;

    /** The content in one batch is kept small, so that the threads finish at about the same time. */
    private static final long BATCH_BYTES = 4 << 20;

    private final Snapshot snapshot;
    private final Job<F> job;
    private final EntryCursor unbatched;
    private final OrderedWork<long[], F> work = new OrderedWork<>();

    private long totalFiles;
    private long totalBytes;
    private final AtomicLong filesDone = new AtomicLong();
    private final AtomicLong bytesDone = new AtomicLong();
    private final AtomicLong filesHashed = new AtomicLong();
    private final AtomicLong bytesHashed = new AtomicLong();

    /** Chooses the files and handles their digests. Workers call all but {@link #report} and {@link #files}. */
    public interface Job<F> extends OrderedWork.Sink<F> {
        /** A new cursor over the entries to look at. */
        EntryCursor files();

        /** Whether the file's size counts towards the total of bytes to read. */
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
    }

    /** Has a hasher describe the file that was recorded under a path. */
    public interface Locator {
        FileStatus stat(byte[] path) throws IOException;
    }

    /** What became of one file: a digest to keep, something to report, or neither. */
    public record Outcome<F>(
            @Nullable Digest digest, @Nullable F finding) {}

    /** How far the pass has come. A file is <i>done</i> once examined, and <i>hashed</i> if it was read whole. */
    public record Counts(
            long filesDone, long bytesDone, long totalFiles, long totalBytes, long filesHashed, long bytesHashed) {}

    public HashPass(Snapshot snapshot, Job<F> job) throws IOException {
        this.snapshot = snapshot;
        this.job = job;
        this.unbatched = job.files();
        for (EntryCursor entry = job.files(); entry.next(); ) {
            if (entry.type() == FileType.REGULAR_FILE) {
                totalFiles++;
                totalBytes = SaturatingMath.sum(totalBytes, job.needsContent(entry) ? entry.sizeBytes() : 0);
            }
        }
    }

    /** Returns false if the job ended the pass early. */
    public boolean run(Path root, ScanSettings settings, Ticker ticker) throws IOException {
        // A missing root should fail here, before any progress is reported.
        RootLocation location = new RootLocation(root);
        location.openReader().close();
        HashAlgorithm algorithm = snapshot.hashAlgorithm().orElseThrow();
        TreeMounts mounts = new TreeMounts(root, settings.mounts().get());
        try (SharedDigests shared = new SharedDigests(algorithm.digestBytes())) {
            WorkerThreads.Work worker = () -> {
                try (FileHasher hasher = new FileHasher(location, algorithm, mounts, shared, this)) {
                    EntryCursor entry = snapshot.cursor();
                    Locator locator = job.locator(hasher);
                    work.doTasks(batch -> hash(batch, entry, locator, hasher));
                }
            };
            return work.run(this::nextBatch, settings.threads().atMost(totalFiles), worker, job, ticker);
        }
    }

    /** The indexes of the next regular files, or null at the end. */
    private long @Nullable [] nextBatch() throws SnapshotFormatException {
        long[] indexes = new long[BATCH_FILES];
        int count = 0;
        for (long bytes = 0; count < BATCH_FILES && bytes < BATCH_BYTES && unbatched.next(); ) {
            if (unbatched.type() == FileType.REGULAR_FILE) {
                indexes[count++] = unbatched.index();
                bytes += Math.min(unbatched.sizeBytes(), BATCH_BYTES);
            }
        }
        return count == 0 ? null : Arrays.copyOf(indexes, count);
    }

    private List<F> hash(long[] batch, EntryCursor entry, Locator locator, FileHasher hasher) throws IOException {
        List<F> findings = new ArrayList<>();
        @Nullable Digest[] digests = new Digest[batch.length];
        try {
            for (int i = 0; i < batch.length; i++) {
                entry.moveTo(batch[i]);
                Outcome<F> outcome = examine(entry, locator, hasher);
                filesDone.incrementAndGet();
                digests[i] = outcome.digest();
                if (outcome.finding() != null) {
                    findings.add(outcome.finding());
                }
            }
        } finally {
            job.batchDone(batch, digests);
        }
        return findings;
    }

    private Outcome<F> examine(EntryCursor entry, Locator locator, FileHasher hasher) throws IOException {
        BytePath path = entry.path();
        try {
            return job.examine(entry, locator.stat(path.toBytes()), hasher);
        } catch (SnapshotFormatException fatal) {
            throw fatal;
        } catch (IOException failure) {
            return new Outcome<>(null, job.failed(path, failure));
        }
    }

    @Override
    public void countBytes(long bytes) {
        bytesDone.addAndGet(bytes);
        work.checkStopped();
    }

    @Override
    public void countFileRead(long sizeBytes) {
        filesHashed.incrementAndGet();
        bytesHashed.addAndGet(sizeBytes);
    }

    public Counts counts() {
        return new Counts(
                filesDone.get(), bytesDone.get(), totalFiles, totalBytes, filesHashed.get(), bytesHashed.get());
    }
}
