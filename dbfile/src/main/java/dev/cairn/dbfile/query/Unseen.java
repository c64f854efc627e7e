package dev.cairn.dbfile.query;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.access.SnapshotAccess;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds what the last update {@linkplain dev.cairn.dbfile.EntryDetails#isKept kept} without seeing it, and so may no longer
 * be as the snapshot has it. Only the companion knows, so nothing is found without one.
 */
public final class Unseen {
    private Unseen() {}

    /** The mount points at which the recorded disk was not found, in walk order. */
    public static List<BytePath> mountPoints(Snapshot snapshot) throws SnapshotFormatException {
        CompanionFile rows = SnapshotAccess.companion(snapshot);
        if (rows == null) {
            return List.of();
        }
        List<BytePath> unseen = new ArrayList<>();
        for (BytePath mount : rows.description().mountPoints()) {
            EntryCursor entry = snapshot.subtree(mount);
            if (entry.next() && rows.isKept(entry.index())) {
                unseen.add(mount);
            }
        }
        return List.copyOf(unseen);
    }

    /** Counts the kept entries other than directories, whether of such disks or of directories that could not be read. */
    public static long countFiles(Snapshot snapshot) throws SnapshotFormatException {
        CompanionFile rows = SnapshotAccess.companion(snapshot);
        EntryCursor entry = snapshot.cursor();
        long count = 0;
        for (long index = 0; rows != null && index < snapshot.entryCount(); index++) {
            if (rows.isKept(index)) {
                entry.moveTo(index);
                count += entry.type() == FileType.DIRECTORY ? 0 : 1;
            }
        }
        return count;
    }
}
