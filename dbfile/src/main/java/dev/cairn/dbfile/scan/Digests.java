package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.access.SnapshotAccess;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.companion.DigestChecksums;
import dev.cairn.dbfile.internal.format.HashTable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Copies the digests of a snapshot's entries. */
final class Digests {
    private Digests() {}

    /** The entry's digest, or null if it has none. */
    static byte @Nullable [] of(EntryCursor entry, Snapshot snapshot) throws SnapshotFormatException {
        if (!entry.hasDigest()) {
            return null;
        }
        byte[] digest = new byte[snapshot.hashAlgorithm().orElseThrow().digestBytes()];
        entry.copyDigest(digest, 0);
        return digest;
    }

    /** The entry's digest, or null if it has none, or one that is damaged or that a crash may have cut in half. */
    static byte @Nullable [] ifSound(EntryCursor entry, Snapshot snapshot) throws SnapshotFormatException {
        HashTable table = SnapshotAccess.layout(snapshot).hashes();
        if (table == null || !entry.hasDigest() || entry.hasDamagedDigest()) {
            return null;
        }
        boolean torn =
                DigestChecksums.mayBeTorn(table, SnapshotAccess.row(entry, table), SnapshotAccess.companion(snapshot));
        return torn ? null : of(entry, snapshot);
    }

    /**
     * Whether a digest is certainly not the one that an entry had before that failed its checksum. The damage may be in
     * either of the two, so a match with either will do.
     */
    static boolean differsFromDamaged(EntryCursor entry, Snapshot snapshot, byte @Nullable [] found)
            throws SnapshotFormatException {
        HashTable table = SnapshotAccess.layout(snapshot).hashes();
        CompanionFile rows = SnapshotAccess.companion(snapshot);
        if (found == null || table == null || rows == null) {
            return false;
        }
        long row = SnapshotAccess.row(entry, table);
        return DigestChecksums.of(found, row) != rows.digestChecksum(row) && !Arrays.equals(found, of(entry, snapshot));
    }
}
