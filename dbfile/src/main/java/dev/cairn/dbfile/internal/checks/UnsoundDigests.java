package dev.cairn.dbfile.internal.checks;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.companion.CompanionLookup;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.search.SearchIndex;
import java.util.Optional;
import java.util.OptionalLong;

/** How many of a snapshot's digests are pending and damaged, as its index knows without a pass over all of them. */
public record UnsoundDigests(long pending, long damaged) {
    /**
     * Asks the index, after a search. The index misses damage that is newer than itself, but such damage cannot have
     * misled a search that did not meet it.
     *
     * @return empty if there is no current index, the companion is ignored, or a search may have met damage
     */
    public static Optional<UnsoundDigests> fromIndex(Snapshot snapshot) {
        HashTable hashes = snapshot.inner().layout().hashes();
        SearchIndex index = snapshot.inner().indexes().searchIndex();
        if (hashes == null || index == null) {
            return Optional.empty();
        }
        CompanionLookup companion = snapshot.inner().companionLookup();
        OptionalLong pending = index.countUnsoundDigests(hashes::isPending);
        OptionalLong damaged = index.countUnsoundDigests(row -> companion.isDigestDamaged(hashes, row));
        // Meeting a damaged digest makes the whole companion be read.
        boolean metNoDamage = !companion.hasBeenRead() && !companion.isMismatched();
        return pending.isPresent() && damaged.isPresent() && metNoDamage
                ? Optional.of(new UnsoundDigests(pending.getAsLong(), damaged.getAsLong()))
                : Optional.empty();
    }
}
