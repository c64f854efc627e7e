package dev.cairn.tools.snapshot;

import dev.cairn.dbfile.Snapshot;
import java.util.ArrayList;
import java.util.List;

/** Closes any number of snapshots with one try-with-resources statement. */
final class OpenSnapshots implements AutoCloseable {
    private final List<Snapshot> snapshots = new ArrayList<>();

    Snapshot add(Snapshot snapshot) {
        snapshots.add(snapshot);
        return snapshot;
    }

    List<Snapshot> all() {
        return List.copyOf(snapshots);
    }

    @Override
    public void close() {
        snapshots.forEach(Snapshot::close);
    }
}
