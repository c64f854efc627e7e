package dev.cairn.dbfile.scan;

import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.compare.SameTime;
import dev.cairn.dbfile.internal.format.TimeBlob;
import dev.cairn.dbfile.query.Visitor;
import dev.cairn.dbfile.scan.Discrepancy.Kind;
import dev.cairn.dbfile.scan.internal.absence.MissingDisks;
import dev.cairn.dbfile.scan.internal.hash.FileHasher;
import dev.cairn.dbfile.scan.internal.hash.HashPass;
import dev.cairn.dbfile.scan.internal.hash.RespelledFiles;
import dev.cairn.dbfile.scan.internal.hash.StoredDigests;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** The job of comparing each file's content with its recorded digest. */
final class VerificationJob implements HashPass.Job<Discrepancy> {
    private static final HashPass.Outcome<Discrepancy> FINE = new HashPass.Outcome<>(null, null);

    private final Snapshot snapshot;
    private final StoredDigests stored;
    private final MissingDisks disks;
    private final Visitor<Discrepancy> visitor;
    private final LongAdder judged = new LongAdder();

    VerificationJob(Snapshot snapshot, MissingDisks disks, Visitor<Discrepancy> visitor) {
        this.snapshot = snapshot;
        this.stored = new StoredDigests(snapshot);
        this.disks = disks;
        this.visitor = visitor;
    }

    /** How many files were found intact or corrupt. */
    long judgedCount() {
        return judged.sum();
    }

    @Override
    public EntryCursor files() {
        return snapshot.cursor();
    }

    @Override
    public HashPass.Locator locator(FileHasher hasher) {
        return new RespelledFiles(snapshot, hasher)::stat;
    }

    @Override
    public boolean needsContent(EntryCursor entry) throws IOException {
        return entry.hasDigest();
    }

    @Override
    public HashPass.Outcome<Discrepancy> examine(EntryCursor entry, FileStatus file, FileHasher hasher)
            throws IOException {
        if (!file.isRegularFile()) {
            return found(entry, Kind.MODIFIED);
        }
        byte[] expected = stored.expectedOf(entry);
        if (expected == null && entry.hasDamagedDigest()) {
            IOException damage = stored.damageOf(entry);
            return new HashPass.Outcome<>(
                    null, new Discrepancy(entry.path(), Kind.DAMAGED_DIGEST, Optional.of(damage)));
        }
        long seconds = TimeBlob.clamp(file.modifiedSeconds());
        boolean sameTime = SameTime.of(entry.modifiedSeconds(), entry.modifiedNanos(), seconds, file.modifiedNanos());
        // A suspect file stays corrupt until it has its old content again, whose size may not be the recorded one.
        Kind ifDifferent = sameTime || entry.digestBeforeDamage().isPresent() ? Kind.CORRUPT : Kind.MODIFIED;
        if (expected == null && file.sizeBytes() != entry.sizeBytes()) {
            return found(entry, ifDifferent);
        }
        byte[] wanted = expected != null ? expected : stored.of(entry);
        if (wanted == null) {
            return sameTime ? FINE : found(entry, Kind.MODIFIED);
        }
        byte[] digest = hasher.digest();
        if (!Arrays.equals(digest, wanted)) {
            return found(entry, digest == null ? Kind.MODIFIED : ifDifferent);
        }
        judged.increment();
        return FINE;
    }

    private HashPass.Outcome<Discrepancy> found(EntryCursor entry, Kind kind) throws IOException {
        judged.add(kind == Kind.CORRUPT ? 1 : 0);
        return new HashPass.Outcome<>(null, Discrepancy.of(entry.path(), kind));
    }

    @Override
    public Discrepancy failed(BytePath path, IOException failure) {
        return Discrepancy.because(path, failure);
    }

    @Override
    public void batchDone(long[] indexes, @Nullable Digest[] digests) {}

    @Override
    public boolean report(Discrepancy discrepancy) throws IOException {
        switch (discrepancy.kind()) {
            case MISSING -> disks.countMissing(discrepancy.path());
            case CORRUPT, MODIFIED -> disks.countDifferent(discrepancy.path());
            case UNREADABLE, DAMAGED_DIGEST -> {}
        }
        return visitor.visit(discrepancy);
    }
}
