package dev.cairn.index.objects.internal.upkeep;

import dev.cairn.index.internal.table.Gate;
import dev.cairn.index.objects.internal.catalog.Catalog;
import dev.cairn.index.objects.internal.record.Key;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the keys that have their records in a segment, by asking the tables about every key. It is for a segment whose
 * records and labels are damaged.
 */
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
