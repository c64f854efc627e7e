package dev.cairn.index.objects.internal.upkeep;

import dev.cairn.index.internal.table.Gate;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.record.Key;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Finds whose records a segment has by asking the tables for every key, for when the segment itself cannot say. */
final class SegmentKeys {
    private SegmentKeys() {}

    interface Action {
        void run(Key key) throws IOException;
    }

    /** Runs an action for each key whose current record may be in a segment. */
    static void forEach(Catalog catalog, Gate gate, long segment, Action action) throws IOException {
        List<Key> some = new ArrayList<>();
        for (Key next = Key.FIRST; next != null; some.clear()) {
            gate.requireOpen();
            next = catalog.collectKeys(next, Key.LAST, some);
            for (Key key : some) {
                if (catalog.mayBeIn(segment, key)) {
                    action.run(key);
                }
            }
        }
    }
}
