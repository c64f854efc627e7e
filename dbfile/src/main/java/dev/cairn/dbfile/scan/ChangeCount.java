package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.open.OpenSnapshot;
import dev.cairn.dbfile.internal.sort.BitArray;

/** Counts how the files of an update's new snapshot differ from those of the old. */
record ChangeCount(Snapshot old, Snapshot current, Predecessors predecessors) {
    UpdateSummary summarise(long suspectCount) throws SnapshotFormatException {
        CompanionFile rows = predecessors.newRows();
        long added = 0;
        long continued = 0;
        long changed = 0;
        long moved = 0;
        long kept = 0;
        EntryCursor before = old.cursor();
        try (BitArray movedAway = new BitArray(old.entryCount() + 1)) {
            for (EntryCursor now = current.cursor(); now.next(); ) {
                if (now.type() == FileType.DIRECTORY) {
                    continue;
                }
                long index = predecessors.of(now.index());
                boolean elsewhere =
                        index != Predecessors.NONE && predecessors.linkOf(now.index()) != Predecessors.Link.PATH;
                // A name that is still there, or has gone to another new name, leaves this one as a new link.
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
                kept += rows.isKept(now.index()) ? 1 : 0;
            }
        }
        return new UpdateSummary(added, countOldFiles() - continued, changed, moved, suspectCount, kept);
    }

    private long countOldFiles() throws SnapshotFormatException {
        long count = 0;
        for (EntryCursor entry = old.cursor(); entry.next(); ) {
            count += entry.type() == FileType.DIRECTORY ? 0 : 1;
        }
        return count;
    }

    private boolean differ(EntryCursor before, EntryCursor now) throws SnapshotFormatException {
        if (before.modeBits() != now.modeBits()
                || before.sizeBytes() != now.sizeBytes()
                || !Predecessors.hasExactTime(before, now)) {
            return true;
        }
        if (now.type() == FileType.SYMBOLIC_LINK) {
            return before.hasDetails()
                    && now.hasDetails()
                    && !before.details().linkTarget().equals(now.details().linkTarget());
        }
        OpenSnapshot oldInner = predecessors.oldInner();
        HashTable oldTable = oldInner.layout().hashes();
        HashTable newTable = predecessors.newInner().layout().hashes();
        return oldTable != null
                && newTable != null
                && oldTable.digestBytes() == newTable.digestBytes()
                && before.hasDigest()
                && now.hasDigest()
                && !oldTable.matches(before.hashRow(oldTable), newTable, now.hashRow(newTable))
                && (!before.hasDamagedDigest()
                        || Digests.differsFromDamaged(before, oldInner, Digests.of(now, current)));
    }
}
