package dev.cairn.dbfile.query;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.access.PairedWalk;
import dev.cairn.dbfile.internal.access.SnapshotAccess;
import dev.cairn.dbfile.internal.access.SnapshotChecks;
import dev.cairn.dbfile.internal.companion.DigestChecksums;
import dev.cairn.dbfile.internal.format.PathBuffer;
import dev.cairn.dbfile.internal.match.UnicodeForms;
import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.PairList;
import java.io.IOException;
import java.util.Arrays;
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
     * Verifies both checksums, then visits the pairs in the left's walk order, with those below a respelled directory.
     *
     * @throws dev.cairn.dbfile.SnapshotFormatException if a snapshot is damaged
     */
    public static void forEach(Snapshot left, Snapshot right, Visitor<Pair> visitor) throws IOException {
        SnapshotChecks.verifyChecksumsOnce(List.of(left, right));
        try (PairList onlyLeft = new PairList();
                PairList onlyRight = new PairList()) {
            for (PairedWalk walk = new PairedWalk(left, right); walk.next(); walk.skipUnchanged()) {
                if (!walk.hasRight()) {
                    addUnlessAscii(walk.left(), onlyLeft);
                } else if (!walk.hasLeft()) {
                    addUnlessAscii(walk.right(), onlyRight);
                }
            }
            GroupSort.sortByKey(onlyRight);
            EntryCursor leftEntry = left.cursor();
            EntryCursor rightEntry = right.cursor();
            for (long at = 0; at < onlyLeft.size(); at++) {
                leftEntry.moveTo(onlyLeft.value(at));
                if (moveToRespelling(rightEntry, leftEntry, onlyLeft.key(at), onlyRight)
                        && !visitor.visit(new Pair(leftEntry.path(), rightEntry.path()))) {
                    return;
                }
            }
        }
    }

    /** Lists an entry's index under a hash of its composed path. */
    private static void addUnlessAscii(EntryCursor entry, PairList list) throws IOException {
        PathBuffer path = SnapshotAccess.path(entry);
        if (!UnicodeForms.isAscii(path.bytes(), 0, path.length())) {
            long hash = 0;
            for (byte b : composedPath(entry)) {
                hash = DigestChecksums.mix(hash, b);
            }
            list.add(hash, entry.index());
        }
    }

    private static boolean moveToRespelling(EntryCursor cursor, EntryCursor wanted, long hash, PairList candidates)
            throws IOException {
        for (long at = GroupSort.firstWithKey(candidates, hash);
                at < candidates.size() && candidates.key(at) == hash;
                at++) {
            cursor.moveTo(candidates.value(at));
            if (Arrays.equals(composedPath(cursor), composedPath(wanted))) {
                return true;
            }
        }
        return false;
    }

    private static byte[] composedPath(EntryCursor entry) throws IOException {
        PathBuffer path = SnapshotAccess.path(entry);
        return UnicodeForms.composed(path.bytes(), 0, path.length());
    }
}
