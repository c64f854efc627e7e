package dev.cairn.dbfile.query;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.index.Internals;
import java.util.ArrayList;
import java.util.List;

/** Finds the hash tables of snapshots whose digests are about to be compared. */
final class HashTables {
    private HashTables() {}

    /** Refuses snapshots whose digests cannot be compared, since any answer about them would be wrong. */
    static List<HashTable> of(List<Snapshot> snapshots) {
        List<HashTable> tables = new ArrayList<>();
        for (Snapshot snapshot : snapshots) {
            HashTable table = Internals.layout(snapshot).hashes();
            if (table == null) {
                throw new IllegalArgumentException(snapshot.file() + ": the snapshot has no hash table");
            }
            tables.add(table);
            if (table.algorithm() != tables.getFirst().algorithm()) {
                throw new IllegalArgumentException(snapshot.file() + ": its "
                        + table.algorithm().standardName() + " digests cannot be compared with the "
                        + tables.getFirst().algorithm().standardName() + " digests of "
                        + snapshots.getFirst().file());
            }
        }
        return tables;
    }

    static long pendingCount(Snapshot snapshot) {
        HashTable table = Internals.layout(snapshot).hashes();
        if (table == null) {
            return snapshot.fileCount();
        }
        long pending = 0;
        for (long row = 0; row < table.rowCount(); row++) {
            pending += table.isPending(row) ? 1 : 0;
        }
        return pending;
    }
}
