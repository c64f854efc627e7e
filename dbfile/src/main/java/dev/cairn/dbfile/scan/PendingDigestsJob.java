package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.DigestWriter;
import dev.cairn.dbfile.EntryCursor;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The job of hashing the files that have no digest yet. */
record PendingDigestsJob(DigestWriter writer, ScanTracker tracker) implements HashPass.Job<Skipped> {

    void run(int threads) throws IOException {
        new HashPass<>(writer.snapshot(), writer.snapshot().origin().root().toPath(), this).run(threads, tracker);
    }

    @Override
    public EntryCursor files() {
        return writer.pending();
    }

    @Override
    public boolean needsContent(EntryCursor entry) {
        return true;
    }

    @Override
    public @Nullable Skipped hashed(EntryCursor entry, Digest digest) {
        return null;
    }

    @Override
    public Skipped skipped(Skipped skipped) {
        return skipped;
    }

    @Override
    public void batchDone(long[] indexes, @Nullable Digest[] digests) throws IOException {
        // The writer's lock is held for the whole batch, so that its rows stay together and go out in one write.
        synchronized (writer) {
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
