package dev.cairn.dbfile.query;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.compare.PairedDetails;
import dev.cairn.dbfile.internal.content.Source;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.ModeBits;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Compares the digests of paired files and the targets of paired links. It counts the pairs that a pending or damaged
 * digest left in doubt.
 */
final class ContentComparison {
    private final @Nullable HashTable leftTable;
    private final @Nullable HashTable rightTable;
    private final Source leftSource;
    private final Source rightSource;
    private final PairedDetails details;
    private long undecidedCount;

    ContentComparison(Snapshot left, Snapshot right, boolean withOwners) {
        List<Source> sources = Source.of(List.of(left, right));
        leftSource = sources.getFirst();
        rightSource = sources.getLast();
        details = new PairedDetails(leftSource, rightSource, withOwners);
        boolean possible = left.hashAlgorithm().equals(right.hashAlgorithm());
        leftTable = possible ? leftSource.layout().hashes() : null;
        rightTable = possible ? rightSource.layout().hashes() : null;
    }

    PairedDetails details() {
        return details;
    }

    /** True only if both have sound digests, or both have known targets, and they differ. */
    boolean differ(EntryCursor left, EntryCursor right) throws FormatException {
        if (!ModeBits.isRegularFile(left.modeBits() | right.modeBits())) {
            return details.targetsDiffer(left.index(), right.index());
        }
        if (leftTable == null || rightTable == null) {
            return false;
        }
        long leftRow = left.hashRow(leftTable);
        long rightRow = right.hashRow(rightTable);
        if (leftSource.hasSoundDigest(leftRow) && rightSource.hasSoundDigest(rightRow)) {
            return !leftTable.matches(leftRow, rightTable, rightRow);
        }
        if (left.sizeBytes() == right.sizeBytes()) {
            undecidedCount++;
        }
        return false;
    }

    long undecidedCount() {
        return undecidedCount;
    }
}
