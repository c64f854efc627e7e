package dev.cairn.dbfile.query;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.access.SnapshotAccess;
import dev.cairn.dbfile.internal.companion.ExpectedDigests;
import java.io.IOException;

/**
 * Finds the files that an update has found {@linkplain EntryCursor#digestBeforeDamage suspect}, without a pass over the
 * entries. Their recorded digests are those of content that may be damaged, so do not copy them over a backup.
 */
public final class Suspects {
    private Suspects() {}

    /** Visits them in the order of the snapshot. The visitor gets a cursor, which it must not move. */
    public static void forEach(Snapshot snapshot, Visitor<EntryCursor> visitor) throws IOException {
        ExpectedDigests expected = SnapshotAccess.companionLookup(snapshot).expectedDigests();
        EntryCursor entry = snapshot.cursor();
        for (long number = 0; expected != null && number < expected.count(); number++) {
            if (expected.entryIndex(number) < snapshot.entryCount()) {
                entry.moveTo(expected.entryIndex(number));
                if (entry.digestBeforeDamage().isPresent() && !visitor.visit(entry)) {
                    return;
                }
            }
        }
    }

    /** Whether some may be hidden, because the companion cannot be read, or the part of it that lists them is damaged. */
    public static boolean mayBeHidden(Snapshot snapshot) {
        return SnapshotAccess.companionLookup(snapshot).mayHideSuspects();
    }
}
