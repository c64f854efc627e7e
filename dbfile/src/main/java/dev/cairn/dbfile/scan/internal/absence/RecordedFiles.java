package dev.cairn.dbfile.scan.internal.absence;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.internal.compare.PairedWalk;
import dev.cairn.dbfile.scan.internal.identity.DiskArea;
import dev.cairn.dbfile.scan.internal.identity.Predecessors;
import dev.cairn.dbfile.scan.internal.identity.SnapshotPair;
import dev.cairn.dbfile.scan.internal.walk.WalkScope;
import java.io.IOException;

/**
 * How many of the regular files that an old snapshot has below a directory a walk has found there again, with their
 * sizes. Names alone would not do, since two disks may both have a README. A file that the walk was told to leave out
 * does not count.
 */
record RecordedFiles(long recordedCount, long foundCount) {
    static RecordedFiles in(DiskArea area, WalkScope scope, SnapshotPair pair) throws IOException {
        BytePath directory = area.top();
        long recorded = 0;
        long found = 0;
        PairedWalk walk =
                new PairedWalk(pair.old().subtree(directory), pair.current().subtree(directory));
        while (walk.next()) {
            if (walk.hasLeft() && walk.left().type() == FileType.REGULAR_FILE && area.holds(walk.left())) {
                recorded += walk.hasRight() || scope.reaches(walk.left().path(), false) ? 1 : 0;
                found += walk.hasRight() && Predecessors.lookAlike(walk.left(), walk.right()) ? 1 : 0;
            }
        }
        return new RecordedFiles(recorded, found);
    }

    boolean allAreGone() {
        return recordedCount > 0 && foundCount == 0;
    }

    boolean mostAreGone() {
        return recordedCount > 0 && !mostAreHere();
    }

    boolean mostAreHere() {
        return foundCount > recordedCount / 2;
    }
}
