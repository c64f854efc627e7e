package dev.cairn.dbfile.query;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Companion;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds what the last update {@linkplain dev.cairn.dbfile.EntryDetails#isKept kept} without seeing it, and so may no
 * longer be as the snapshot has it. Only the companion knows, so nothing is found without one.
 */
public final class Unseen {
    private Unseen() {}

    /** The mount points at which the recorded disk was not found, in walk order. */
    public static List<BytePath> mountPoints(Snapshot snapshot) throws SnapshotFormatException {
        List<BytePath> unseen = new ArrayList<>();
        for (BytePath mount : snapshot.companion().map(Companion::mountPoints).orElse(List.of())) {
            EntryCursor entry = snapshot.subtree(mount);
            // The only entries without details are those that were kept from a snapshot without a companion.
            if (entry.next() && (!entry.hasDetails() || entry.details().isKept())) {
                unseen.add(mount);
            }
        }
        return List.copyOf(unseen);
    }

    /** Counts the kept entries other than directories, whether of such disks or of unreadable directories. */
    public static long countFiles(Snapshot snapshot) throws SnapshotFormatException {
        CompanionFile rows = snapshot.inner().companion();
        if (rows == null) {
            return 0;
        }
        EntryCursor entry = snapshot.cursor();
        long count = 0;
        for (long index = rows.firstKept(); index < snapshot.entryCount(); index++) {
            if (rows.isKept(index)) {
                entry.moveTo(index);
                count += entry.type() == FileType.DIRECTORY ? 0 : 1;
            }
        }
        return count;
    }
}
