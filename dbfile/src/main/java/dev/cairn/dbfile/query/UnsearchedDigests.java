package dev.cairn.dbfile.query;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.access.SnapshotAccess;
import dev.cairn.dbfile.internal.companion.CompanionLookup;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.search.SearchIndex;
import java.util.OptionalLong;

/**
 * The regular files that a search by digest cannot find, whatever their content.
 *
 * @param pending how many have no digest
 * @param damaged how many have one that does not match its checksum
 */
public record UnsearchedDigests(long pending, long damaged) {

    /**
     * Counts them, after a search. With an index that reads next to nothing. It then leaves out a digest that has been
     * damaged since it was indexed, unless a search of this open snapshot was for that digest; no other search can be
     * misled by it.
     */
    public static UnsearchedDigests of(Snapshot snapshot) {
        HashTable hashes = SnapshotAccess.layout(snapshot).hashes();
        SearchIndex index = SnapshotAccess.indexes(snapshot).searchIndex();
        if (hashes != null && index != null) {
            CompanionLookup companion = SnapshotAccess.companionLookup(snapshot);
            OptionalLong pending = index.countUnsoundDigests(hashes::isPending);
            OptionalLong damaged = index.countUnsoundDigests(row -> companion.isDigestDamaged(hashes, row));
            if (pending.isPresent() && damaged.isPresent()) {
                return new UnsearchedDigests(pending.getAsLong(), damaged.getAsLong());
            }
        }
        return new UnsearchedDigests(snapshot.countPending(), HashStatistics.countDamagedDigests(snapshot));
    }
}
