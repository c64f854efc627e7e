package dev.cairn.index.files;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.index.internal.table.PagePool;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Tells whether a lost file could be mistaken for another lost file of its name. Evidence that the file at its place is
 * no newcomer does not say which of the two it is.
 */
final class LostNamesakes {
    private final ItemTree tree;
    private final EvidenceTable counts;
    private final long seed = ThreadLocalRandom.current().nextLong();

    /** Takes note of the lost files that no arrival has claimed so far. */
    LostNamesakes(ItemTree tree, Matches matches, PagePool pool) {
        this.tree = tree;
        this.counts = new EvidenceTable(pool);
        tree.lost.forEach(item -> {
            if (matches.isUnclaimedFile(item)) {
                counts.count(nameKey(item));
                counts.count(nameAndFolderKey(item));
            }
        });
    }

    boolean existFor(int file) {
        return counts.wasSeenSeveralTimes(nameKey(file));
    }

    /** Folders that a script has made in one moment have the same size and time. */
    boolean existInLookalikeFolderFor(int file) {
        return counts.wasSeenSeveralTimes(nameAndFolderKey(file));
    }

    private long nameKey(int file) {
        return ItemKeys.mix(seed, tree.name(file));
    }

    private long nameAndFolderKey(int file) {
        return Hashing.mix(nameKey(file), tree.fingerprint(tree.parent(file)).stamp());
    }
}
