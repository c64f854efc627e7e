package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.companion.DigestChecksums;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.open.OpenSnapshot;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Copies the digests of a snapshot's entries. */
final class Digests {
    private Digests() {}

    /** The entry's digest, or null if it has none. */
    static byte @Nullable [] of(EntryCursor entry, Snapshot snapshot) throws SnapshotFormatException {
        return entry.hasDigest()
                ? copy(entry, snapshot.hashAlgorithm().orElseThrow().digestBytes())
                : null;
    }

    private static byte[] copy(EntryCursor entry, int digestBytes) throws SnapshotFormatException {
        byte[] digest = new byte[digestBytes];
        entry.copyDigest(digest, 0);
        return digest;
    }

    /** The entry's digest, or null if it has none, or one that is damaged or that a crash may have cut in half. */
    static byte @Nullable [] ifSound(EntryCursor entry, OpenSnapshot snapshot) throws SnapshotFormatException {
        HashTable table = snapshot.layout().hashes();
        if (table == null || !entry.hasDigest() || entry.hasDamagedDigest()) {
            return null;
        }
        boolean torn = DigestChecksums.mayBeTorn(table, entry.hashRow(table), snapshot.companion());
        return torn ? null : copy(entry, table.digestBytes());
    }

    /**
     * Whether a digest is certainly not the one that an entry had before that failed its checksum. The damage may be in
     * either of the two, so a match with either will do.
     */
    static boolean differsFromDamaged(EntryCursor entry, OpenSnapshot snapshot, byte @Nullable [] found)
            throws SnapshotFormatException {
        HashTable table = snapshot.layout().hashes();
        CompanionFile rows = snapshot.companion();
        if (found == null || table == null || rows == null) {
            return false;
        }
        long row = entry.hashRow(table);
        return DigestChecksums.of(found, row) != rows.digestChecksum(row)
                && !Arrays.equals(found, copy(entry, table.digestBytes()));
    }
}
