package dev.cairn.tools.parquet.writer;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;

/** Says why an entry of a snapshot cannot be relied on as a copy, in the words of the column {@code doubt}. */
final class Doubts {
    private static final Binary SUSPECT = Binary.fromString("suspect");
    private static final Binary UNSEEN = Binary.fromString("unseen");
    private static final Binary UNCHECKED = Binary.fromString("unchecked");

    private final boolean hasCompanion;
    private final boolean companionIsIgnored;

    Doubts(Snapshot snapshot) {
        this.hasCompanion = snapshot.companion().isPresent();
        this.companionIsIgnored = snapshot.companionProblem().isPresent();
    }

    /** The reason to doubt the entry, or null if there is none. */
    @Nullable
    Binary of(EntryCursor entry) throws SnapshotFormatException {
        // The list of suspects may have survived damage to the rest of the companion.
        if (entry.digestBeforeDamage().isPresent()) {
            return SUSPECT;
        }
        if (companionIsIgnored) {
            return UNCHECKED;
        }
        // A companion lacks details only for what an update kept from a snapshot that had no companion.
        return hasCompanion && (!entry.hasDetails() || entry.details().isKept()) ? UNSEEN : null;
    }
}
