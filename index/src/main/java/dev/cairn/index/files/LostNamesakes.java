package dev.cairn.index.files;

import dev.cairn.index.internal.table.Hashing;
import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.internal.table.SlotTable;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Tells whether a lost file could be mistaken for another lost file of its name. Evidence that the file at its place is
 * no newcomer does not say which of the two it is.
 */
final class LostNamesakes {
    private static final long ONE = 1;
    private static final long SEVERAL = 2;

    private final ItemTree tree;
    private final SlotTable counts;
    private final long seed = ThreadLocalRandom.current().nextLong();

    /** Takes note of the lost files that no arrival has claimed so far. */
    LostNamesakes(ItemTree tree, Matches matches, PagePool pool) {
        this.tree = tree;
        this.counts = new SlotTable(pool);
        tree.lost.forEach(item -> {
            if (matches.isUnclaimedFile(item)) {
                count(nameKey(item));
                count(nameAndFolderKey(item));
            }
        });
    }

    private void count(long key) {
        long before = counts.first(key);
        if (before == SlotTable.ABSENT) {
            counts.add(key, ONE);
        } else {
            counts.replace(key, before, SEVERAL);
        }
    }

    boolean existFor(int file) {
        return counts.first(nameKey(file)) == SEVERAL;
    }

    /** Folders that a script has made in one moment have the same size and time. */
    boolean existInLookalikeFolderFor(int file) {
        return counts.first(nameAndFolderKey(file)) == SEVERAL;
    }

    private long nameKey(int file) {
        return ItemKeys.mix(seed, tree.name(file));
    }

    private long nameAndFolderKey(int file) {
        return Hashing.mix(nameKey(file), tree.fingerprint(tree.parent(file)).stamp());
    }
}
