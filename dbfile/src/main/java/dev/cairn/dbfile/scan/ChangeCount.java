package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.compare.SameTime;
import dev.cairn.dbfile.internal.sort.BitArray;
import dev.cairn.dbfile.scan.internal.hash.StoredDigests;
import dev.cairn.dbfile.scan.internal.identity.Predecessors;
import dev.cairn.dbfile.scan.internal.identity.SnapshotPair;

/** Counts how the files of an update's new snapshot differ from those of the old. */
record ChangeCount(SnapshotPair pair, Predecessors predecessors, StoredDigests oldDigests, StoredDigests newDigests) {
    ChangeCount(SnapshotPair pair, Predecessors predecessors) {
        this(pair, predecessors, new StoredDigests(pair.old()), new StoredDigests(pair.current()));
    }

    UpdateSummary summarise(long suspectCount) throws SnapshotFormatException {
        long added = 0;
        long continued = 0;
        long changed = 0;
        long moved = 0;
        long kept = 0;
        EntryCursor before = pair.old().cursor();
        try (BitArray movedAway = new BitArray(pair.old().entryCount() + 1)) {
            for (EntryCursor now = pair.current().cursor(); now.next(); ) {
                if (now.type() == FileType.DIRECTORY) {
                    continue;
                }
                long index = predecessors.of(now.index());
                boolean elsewhere =
                        index != Predecessors.NONE && predecessors.linkOf(now.index()) != Predecessors.Link.PATH;
                // If the old name is still there, or has already counted as moved, this name is a new hard link.
                if (index == Predecessors.NONE
                        || (elsewhere && (predecessors.hasStayed(index) || movedAway.get(index)))) {
                    added++;
                    continue;
                }
                before.moveTo(index);
                movedAway.set(index);
                continued++;
                moved += elsewhere ? 1 : 0;
                changed += differ(before, now) ? 1 : 0;
                kept += pair.newRows().isKept(now.index()) ? 1 : 0;
            }
        }
        return new UpdateSummary(added, countOldFiles() - continued, changed, moved, suspectCount, kept);
    }

    private long countOldFiles() throws SnapshotFormatException {
        long count = 0;
        for (EntryCursor entry = pair.old().cursor(); entry.next(); ) {
            count += entry.type() == FileType.DIRECTORY ? 0 : 1;
        }
        return count;
    }

    private boolean differ(EntryCursor before, EntryCursor now) throws SnapshotFormatException {
        if (before.modeBits() != now.modeBits()
                || before.sizeBytes() != now.sizeBytes()
                || !SameTime.isExact(before, now)) {
            return true;
        }
        if (now.type() == FileType.SYMBOLIC_LINK) {
            return before.hasDetails()
                    && now.hasDetails()
                    && !before.details().linkTarget().equals(now.details().linkTarget());
        }
        return oldDigests.differ(before, newDigests, now);
    }
}
