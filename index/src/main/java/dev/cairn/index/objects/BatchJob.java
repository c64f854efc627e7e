package dev.cairn.index.objects;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.index.objects.internal.commit.ChangePlan;
import dev.cairn.index.objects.internal.content.DiskThreads;
import dev.cairn.index.objects.internal.engine.StoreWriter;
import dev.cairn.index.objects.internal.record.Key;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A batch that is being committed. Several jobs can share one append, and one can be refused without the others. */
final class BatchJob {
    /** Inherited metadata can make records far larger than the changes that call for them. */
    private static final int MAX_RECORD_BYTES = 32 << 20;

    final CompletableFuture<BatchResult> outcome = new CompletableFuture<>();

    /** How much of the queue's limit on bytes in flight the job takes. */
    final long weightBytes;

    private final List<BatchedChange> changes;
    private final BitSet won = new BitSet();
    private @Nullable Throwable failure;

    /** Takes over the changes, with their uploads. */
    BatchJob(List<BatchedChange> changes, long weightBytes) {
        this.changes = changes;
        this.weightBytes = weightBytes;
    }

    /** Commits jobs in order, with one append. The caller is inside the gate, and then has each {@link #report}. */
    static void commitTogether(List<BatchJob> jobs, StoreWriter writer) {
        try {
            List<BatchJob> ready = new ArrayList<>();
            for (BatchJob job : jobs) {
                if (job.syncUploads(writer.files.threads)) {
                    ready.add(job);
                }
            }
            append(ready, writer);
        } catch (IOException | RuntimeException | Error failure) {
            jobs.forEach(job -> job.failure = Objects.requireNonNullElse(job.failure, failure));
        } finally {
            jobs.forEach(BatchJob::releaseUploads);
        }
    }

    private static void append(List<BatchJob> jobs, StoreWriter writer) throws IOException {
        List<Key> keys = new ArrayList<>();
        boolean onlyDeletions = true;
        for (BatchJob job : jobs) {
            for (BatchedChange change : job.changes) {
                keys.add(change.key());
                onlyDeletions &= change.isDeletion();
            }
        }
        ThrowingSupplier<Long, IOException> commit = () -> writer.committer.change(keys, plan -> {
            plan.allowRepeatedKeys(keys.size());
            long touched = writer.committer.catalog().touch(keys);
            jobs.forEach(job -> job.addTo(plan));
            return touched;
        });
        writer.changeInsideGate(onlyDeletions ? () -> writer.compactingIfNeeded(commit) : commit);
    }

    private boolean syncUploads(DiskThreads threads) {
        try {
            threads.overlap(uploadsOf(changes), TempFile::finish);
            return true;
        } catch (IOException failed) {
            failure = failed;
            return false;
        }
    }

    static List<TempFile> uploadsOf(List<BatchedChange> changes) {
        List<TempFile> uploads = new ArrayList<>();
        for (BatchedChange change : changes) {
            if (change.upload() != null) {
                uploads.add(change.upload());
            }
        }
        return uploads;
    }

    private void addTo(ChangePlan plan) {
        int sizeBefore = plan.size();
        int bytesBefore = plan.recordBytes();
        failure = null;
        try {
            for (int i = 0; i < changes.size(); i++) {
                won.set(i, changes.get(i).addTo(plan));
                if (plan.recordBytes() - bytesBefore > MAX_RECORD_BYTES) {
                    throw new IllegalArgumentException("with what they inherit, the items of a batch may have 32 MiB");
                }
            }
        } catch (IOException | RuntimeException refusal) {
            plan.keepFirst(sizeBefore);
            failure = refusal;
        }
    }

    private void releaseUploads() {
        for (int i = 0; i < changes.size(); i++) {
            TempFile upload = changes.get(i).upload();
            if (upload != null) {
                if (failure == null && won.get(i)) {
                    upload.markPlaced();
                }
                upload.closeQuietly();
            }
        }
    }

    /** Completes the outcome, which runs in this thread any action that the caller has attached to it. */
    void report() {
        if (failure == null) {
            outcome.complete(new BatchResult(changes.size(), won));
        } else {
            outcome.completeExceptionally(failure);
        }
    }
}
