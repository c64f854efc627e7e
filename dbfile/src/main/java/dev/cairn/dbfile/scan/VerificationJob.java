package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Visitor;
import dev.cairn.dbfile.scan.Discrepancy.Kind;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The job of comparing each file's content with its recorded digest. */
record VerificationJob(Snapshot snapshot, Visitor<Discrepancy> visitor) implements HashPass.Job<Discrepancy> {

    @Override
    public EntryCursor files() {
        return snapshot.cursor();
    }

    @Override
    public boolean needsContent(EntryCursor entry) throws IOException {
        return entry.hasDigest();
    }

    @Override
    public @Nullable Discrepancy hashed(EntryCursor entry, Digest digest) throws IOException {
        boolean intact = entry.entry().digest().equals(Optional.of(digest));
        return intact ? null : new Discrepancy(entry.path(), Kind.CORRUPT, Optional.empty());
    }

    @Override
    public Discrepancy skipped(Skipped skipped) {
        Kind kind = switch (skipped.reason()) {
            case VANISHED -> Kind.MISSING;
            case CHANGED -> Kind.MODIFIED;
            case UNREADABLE -> Kind.UNREADABLE;
        };
        return new Discrepancy(skipped.path(), kind, skipped.cause());
    }

    @Override
    public void batchDone(long[] indexes, @Nullable Digest[] digests) {}

    @Override
    public boolean report(Discrepancy discrepancy) throws IOException {
        return visitor.visit(discrepancy);
    }
}
