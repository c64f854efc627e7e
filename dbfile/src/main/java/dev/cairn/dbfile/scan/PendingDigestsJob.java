package dev.cairn.dbfile.scan;

import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.DigestWriter;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.internal.format.TimeBlob;
import dev.cairn.dbfile.internal.index.EntrySequence;
import dev.cairn.dbfile.scan.internal.hash.FileHasher;
import dev.cairn.dbfile.scan.internal.hash.HashPass;
import dev.cairn.dbfile.scan.internal.output.DigestJournal;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Hashes the pending files that still match their entries. An update has a journal, and skips unseen files. */
record PendingDigestsJob(
        DigestWriter writer, ScanTracker tracker, @Nullable DigestJournal journal) implements HashPass.Job<Skipped> {
    @Override
    public EntryCursor files() {
        EntryCursor pending = writer.pending();
        if (journal == null) {
            return pending;
        }
        return writer.snapshot().cursorOver(() -> {
            while (pending.next()) {
                if (pending.hasDetails() && !pending.details().isKept()) {
                    return pending.index();
                }
            }
            return EntrySequence.END;
        });
    }

    @Override
    public boolean needsContent(EntryCursor entry) {
        return true;
    }

    @Override
    public HashPass.Outcome<Skipped> examine(EntryCursor entry, FileStatus file, FileHasher hasher) throws IOException {
        boolean matches = file.isRegularFile()
                && file.sizeBytes() == entry.sizeBytes()
                && TimeBlob.clamp(file.modifiedSeconds()) == entry.modifiedSeconds()
                && file.modifiedNanos() == entry.modifiedNanos();
        byte[] digest = matches ? hasher.digest() : null;
        return digest != null
                ? new HashPass.Outcome<>(Digest.of(digest), null)
                : new HashPass.Outcome<>(null, Skipped.of(entry.path(), Skipped.Reason.CHANGED));
    }

    @Override
    public Skipped failed(BytePath path, IOException failure) {
        return Skipped.because(path, failure);
    }

    @Override
    public void batchDone(long[] indexes, @Nullable Digest[] digests) throws IOException {
        // The writer's lock is held for the whole batch, so that its rows stay together and go out in one write.
        synchronized (writer) {
            if (journal != null) {
                journal.append(indexes, digests);
            }
            for (int i = 0; i < digests.length; i++) {
                Digest digest = digests[i];
                if (digest != null) {
                    writer.write(indexes[i], digest);
                }
            }
            writer.flush();
        }
    }

    @Override
    public boolean report(Skipped skipped) {
        tracker.skipped(skipped);
        return true;
    }
}
