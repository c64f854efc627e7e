package dev.cairn.dbfile.query;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.companion.CompanionLookup;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.open.OpenSnapshot;
import dev.cairn.dbfile.internal.search.SearchIndex;
import java.io.IOException;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * The regular files that a search by digest cannot find, whatever their content.
 *
 * @param pending how many have no digest
 * @param damaged how many have one that does not match its checksum
 * @param companionProblem why no digest could be held to its checksum, if that has come to light
 */
public record UnsearchedDigests(long pending, long damaged, Optional<IOException> companionProblem) {

    /**
     * Counts them, after a search. With an index that reads next to nothing, and leaves out damage which is newer than the
     * index, unless a search of this open snapshot has met some. Damage that a search did not meet has not misled it.
     */
    public static UnsearchedDigests of(Snapshot snapshot) {
        OpenSnapshot inner = snapshot.inner();
        HashTable hashes = inner.layout().hashes();
        SearchIndex index = inner.indexes().searchIndex();
        CompanionLookup companion = inner.companionLookup();
        if (hashes != null && index != null) {
            OptionalLong pending = index.countUnsoundDigests(hashes::isPending);
            OptionalLong damaged = index.countUnsoundDigests(row -> companion.isDigestDamaged(hashes, row));
            boolean hasNoDoubt = !companion.hasBeenRead() && !companion.isMismatched();
            if (pending.isPresent() && damaged.isPresent() && hasNoDoubt) {
                return new UnsearchedDigests(pending.getAsLong(), damaged.getAsLong(), Optional.empty());
            }
        }
        return new UnsearchedDigests(
                snapshot.countPending(), HashStatistics.countDamagedDigests(snapshot), snapshot.companionProblem());
    }
}
