package dev.cairn.index.files.internal.recognition;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.files.internal.tree.NameHash;
import dev.cairn.index.internal.table.PagePool;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Tells whether several lost files share a name. If they do, evidence that a file is one of them, and not new, still
 * does not say which.
 */
final class LostNamesakes {
    private final ItemTree tree;
    private final EvidenceTable counts;
    private final long seed = ThreadLocalRandom.current().nextLong();

    /** Takes note of the lost files that no arrival has claimed so far. */
    LostNamesakes(ItemTree tree, Decisions decisions, PagePool pool) {
        this.tree = tree;
        this.counts = new EvidenceTable(pool);
        tree.lost.forEach(item -> {
            if (decisions.isUnclaimedFile(item)) {
                counts.count(nameKey(item));
                counts.count(nameAndFolderKey(item));
            }
        });
    }

    boolean existFor(int file) {
        return counts.wasSeenSeveralTimes(nameKey(file));
    }

    /** Whether a namesake was lost from a folder of the same size and time, as folders made in one moment have. */
    boolean existInLookalikeFolderFor(int file) {
        return counts.wasSeenSeveralTimes(nameAndFolderKey(file));
    }

    private long nameKey(int file) {
        return NameHash.mix(seed, tree.name(file));
    }

    private long nameAndFolderKey(int file) {
        return Hashing.mix(nameKey(file), tree.fingerprint(tree.parent(file)).stamp());
    }
}
