package dev.cairn.dbfile.internal.access;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.index.Source;
import java.util.List;

/** Joins snapshots with their companions, which the first use verifies. */
public final class Sources {
    private Sources() {}

    public static Source of(Snapshot snapshot) {
        return new Source(SnapshotAccess.layout(snapshot), SnapshotAccess.companion(snapshot));
    }

    public static List<Source> of(List<Snapshot> snapshots) {
        return snapshots.stream().map(Sources::of).toList();
    }

    /** Throws {@link IllegalArgumentException} unless all have digests of one algorithm. */
    public static List<Source> withComparableDigests(List<Snapshot> snapshots) {
        SnapshotChecks.requireComparableDigests(snapshots);
        return of(snapshots);
    }
}
