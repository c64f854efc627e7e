package dev.cairn.dbfile.scan.internal.output;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.index.IdIndexFile;
import dev.cairn.dbfile.internal.open.OpenSnapshot;
import dev.cairn.dbfile.internal.search.SearchIndex;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Decides which index one run leaves beside a snapshot, and writes it. An existing index is renewed with the parts that
 * it had. A search part is added unasked only after hashing, because its cost is then a small share of the run. A
 * failure costs only speed, so it is reported once, and the run goes on.
 */
public final class IndexUpkeep {
    /** A snapshot with fewer entries gets no new index, since reading all of it is too quick to notice. */
    private static final long INDEXED_ENTRIES = 1_000_000;

    private final Path snapshotFile;
    private final Consumer<IOException> onFailure;
    private boolean failed;

    public IndexUpkeep(Path snapshotFile, Consumer<IOException> onFailure) {
        this.snapshotFile = snapshotFile;
        this.onFailure = onFailure;
    }

    boolean wantsIdTable(SnapshotLayout layout) {
        return layout.entryCount() >= INDEXED_ENTRIES || IdIndexFile.existsFor(snapshotFile);
    }

    boolean wantsSearchPart(SnapshotLayout layout, boolean hashingIsOver) {
        boolean isLargeAndHashed = hashingIsOver && layout.hashes() != null && layout.entryCount() >= INDEXED_ENTRIES;
        return isLargeAndHashed || IdIndexFile.existsForSearches(snapshotFile);
    }

    void writeIdTable(IdIndexFile ids, SnapshotLayout layout) {
        try {
            ids.write(layout, snapshotFile);
        } catch (IOException failure) {
            report(failure);
        }
    }

    void writeForSearches() {
        try (Snapshot snapshot = Snapshot.open(snapshotFile)) {
            snapshot.writeIndex();
        } catch (IOException failure) {
            report(failure);
        }
    }

    /** Writes the index again if it is to have a search part, and lacks the digests that are there now. */
    public void afterHashing() {
        if (failed) {
            return;
        }
        try (Snapshot snapshot = Snapshot.open(snapshotFile)) {
            OpenSnapshot inner = snapshot.inner();
            SearchIndex index = inner.indexes().searchIndex();
            boolean isCurrent = index != null && index.hasCurrentDigests();
            if (!isCurrent && wantsSearchPart(inner.layout(), true)) {
                snapshot.writeIndex();
            }
        } catch (IOException failure) {
            report(failure);
        }
    }

    private void report(IOException failure) {
        failed = true;
        onFailure.accept(failure);
    }
}
