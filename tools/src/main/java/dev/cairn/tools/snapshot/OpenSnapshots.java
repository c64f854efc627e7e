package dev.cairn.tools.snapshot;

import dev.cairn.dbfile.Snapshot;
import java.util.ArrayList;
import java.util.List;

/** Closes any number of snapshots with one try-with-resources statement. */
public final class OpenSnapshots implements AutoCloseable {
    private final List<Snapshot> snapshots = new ArrayList<>();

    public Snapshot add(Snapshot snapshot) {
        snapshots.add(snapshot);
        return snapshot;
    }

    public List<Snapshot> all() {
        return List.copyOf(snapshots);
    }

    @Override
    public void close() {
        snapshots.forEach(Snapshot::close);
    }
}
