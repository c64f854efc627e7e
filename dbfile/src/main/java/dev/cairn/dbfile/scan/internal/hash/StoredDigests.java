package dev.cairn.dbfile.scan.internal.hash;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.companion.DigestChecksums;
import dev.cairn.dbfile.internal.companion.ExpectedDigests;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.open.OpenSnapshot;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads the digests that one snapshot and its companion hold for its entries. Safe for many threads. */
public final class StoredDigests {
    private final SnapshotLayout layout;
    private final @Nullable HashTable table;
    private final @Nullable CompanionFile rows;
    private final @Nullable ExpectedDigests expected;

    public StoredDigests(Snapshot snapshot) {
        OpenSnapshot inner = snapshot.inner();
        this.layout = inner.layout();
        this.table = layout.hashes();
        this.rows = inner.companion();
        this.expected = inner.companionLookup().expectedDigests();
    }

    /** The entry's digest, or null if it has none. */
    public byte @Nullable [] of(EntryCursor entry) throws SnapshotFormatException {
        if (table == null || !entry.hasDigest()) {
            return null;
        }
        byte[] digest = new byte[table.digestBytes()];
        entry.copyDigest(digest, 0);
        return digest;
    }

    /** The entry's digest, or null if it has none, or one that is damaged or that a crash may have cut in half. */
    public byte @Nullable [] ifSound(EntryCursor entry) throws SnapshotFormatException {
        if (table == null || !entry.hasDigest() || entry.hasDamagedDigest()) {
            return null;
        }
        return DigestChecksums.mayBeTorn(table, entry.hashRow(table), rows) ? null : of(entry);
    }

    /** The digest that the companion says the file should have, or null if it lists none for the entry. */
    public byte @Nullable [] expectedOf(EntryCursor entry) {
        return expected == null ? null : expected.of(entry.index());
    }

    public boolean hasAnyExpected() {
        return expected != null && expected.count() > 0;
    }

    /** Describes the damage to an entry's digest, with its place in the snapshot. */
    public IOException damageOf(EntryCursor entry) throws SnapshotFormatException {
        return layout.damagedDigest(
                entry.hashRow(Objects.requireNonNull(table)), entry.path().toString());
    }

    /** Whether an entry and one of another snapshot have digests of one algorithm that show different content. */
    public boolean differ(EntryCursor entry, StoredDigests others, EntryCursor other) throws SnapshotFormatException {
        return table != null
                && others.table != null
                && table.digestBytes() == others.table.digestBytes()
                && entry.hasDigest()
                && other.hasDigest()
                && !table.matches(entry.hashRow(table), others.table, other.hashRow(others.table))
                && (!entry.hasDamagedDigest() || differsFromDamaged(entry, others.of(other)));
    }

    /** Whether a digest that fails its checksum was certainly not {@code found}. Either may be the damaged one. */
    public boolean differsFromDamaged(EntryCursor entry, byte @Nullable [] found) throws SnapshotFormatException {
        if (found == null || table == null || rows == null) {
            return false;
        }
        long row = entry.hashRow(table);
        return DigestChecksums.of(found, row) != rows.digestChecksum(row) && !Arrays.equals(found, of(entry));
    }
}
