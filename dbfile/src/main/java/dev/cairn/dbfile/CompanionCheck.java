package dev.cairn.dbfile;

import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.companion.CompanionLookup;
import dev.cairn.dbfile.internal.format.HashTable;

/** The part of {@link Snapshot#check} that needs the companion: the file itself, and each digest against its checksum. */
final class CompanionCheck {
    private CompanionCheck() {}

    static void run(Snapshot snapshot, CompanionLookup lookup) throws SnapshotFormatException {
        if (lookup.problem() instanceof SnapshotFormatException problem
                && problem.problem() != SnapshotFormatException.Problem.TOO_NEW) {
            throw problem;
        }
        CompanionFile companion = lookup.get();
        HashTable hashes = snapshot.layout().hashes();
        for (long row = 0; companion != null && hashes != null && row < hashes.rowCount(); row++) {
            if (companion.isDigestDamaged(hashes, row)) {
                BytePath path = snapshot.entry(hashes.entryIndex(row)).path();
                throw snapshot.layout().damagedDigest(row, path);
            }
        }
    }
}
