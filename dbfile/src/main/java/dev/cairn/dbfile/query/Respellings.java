package dev.cairn.dbfile.query;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.checks.SnapshotChecks;
import dev.cairn.dbfile.internal.compare.PairedWalk;
import dev.cairn.dbfile.internal.sort.LongList;
import dev.cairn.dbfile.internal.spelling.SpellingIndex;
import java.io.IOException;
import java.util.List;

/**
 * Finds the paths that two snapshots spell in different Unicode forms, as when a Mac has decomposed their accents. Such
 * paths look alike, yet {@link Diff} and {@link Unsynced#byPath} take them for different ones, as Linux does.
 */
public final class Respellings {
    private Respellings() {}

    /**
     * Two spellings of one path, each of which only its own side has.
     *
     * @param left the path in the left snapshot
     * @param right the path in the right snapshot
     */
    public record Pair(BytePath left, BytePath right) {}

    /**
     * Verifies both checksums, then visits the pairs in the left's walk order, including the paths below a respelled
     * directory.
     *
     * @throws dev.cairn.dbfile.SnapshotFormatException if a snapshot is damaged
     */
    public static void forEach(Snapshot left, Snapshot right, Visitor<Pair> visitor) throws IOException {
        SnapshotChecks.verifyChecksumsOnce(List.of(left, right));
        try (LongList onlyLeft = new LongList(0);
                SpellingIndex onlyRight = new SpellingIndex(right)) {
            for (PairedWalk walk = new PairedWalk(left, right); walk.next(); walk.skipUnchanged()) {
                if (!walk.hasLeft()) {
                    onlyRight.add(walk.right());
                } else if (!walk.hasRight() && !SpellingIndex.hasOneForm(walk.left())) {
                    onlyLeft.add(walk.left().index());
                }
            }
            EntryCursor leftEntry = left.cursor();
            for (long at = 0; at < onlyLeft.size(); at++) {
                leftEntry.moveTo(onlyLeft.get(at));
                EntryCursor rightEntry = onlyRight.find(leftEntry, _ -> true);
                if (rightEntry != null && !visitor.visit(new Pair(leftEntry.path(), rightEntry.path()))) {
                    return;
                }
            }
        }
    }
}
