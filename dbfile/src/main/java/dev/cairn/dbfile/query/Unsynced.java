package dev.cairn.dbfile.query;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.checks.SnapshotChecks;
import dev.cairn.dbfile.internal.compare.DamageGuard;
import dev.cairn.dbfile.internal.compare.PairComparison;
import dev.cairn.dbfile.internal.compare.PairedWalk;
import dev.cairn.dbfile.internal.content.ContentJoin;
import dev.cairn.dbfile.internal.content.Source;
import dev.cairn.dbfile.internal.sort.BitArray;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the files of a source that a backup does not hold. Each method first verifies both checksums. A visitor gets a
 * cursor on the source's entry, which it must not move.
 *
 * <p>A {@linkplain Suspects suspect} file is <i>withheld</i> if the backup has a file at its path, in either Unicode
 * form, since that may be the only sound copy. A withheld file goes to a second visitor. A method without one visits
 * all other files and then throws, so that no file is missed in silence.
 *
 * <p>If suspects {@linkplain Suspects#mayBeHidden may be hidden}, any file that the backup has under the same time is
 * taken for one. The list is then in doubt, as it is whenever a side {@linkplain Snapshot#hasLostCompanion has lost its
 * companion}.
 *
 * {@snippet :
 * List<BytePath> missing = new ArrayList<>();
 * try (Snapshot source = Snapshot.open(file);
 *         Snapshot backup = Snapshot.open(backupFile)) {
 *     Unsynced.byContent(source, backup, entry -> {
 *         missing.add(entry.path());
 *         return true;
 *     });
 * }
 * }
 */
public final class Unsynced {
    private Unsynced() {}

    private interface Comparison {
        long run(Visitor<EntryCursor> withheld) throws IOException;
    }

    /**
     * Visits, in walk order, each entry that the backup lacks at that path, or holds with another type, size or digest.
     * Directories are never visited. Times and permissions are not compared, nor are digests if either side has no hash
     * table. A symbolic link with another target is visited too, if the companion files of both sides know the targets.
     *
     * @return how many files a pending or damaged digest kept from being compared; they are not visited
     * @throws IllegalArgumentException if both have digests, of different algorithms
     * @throws dev.cairn.dbfile.SnapshotFormatException if a snapshot is damaged
     * @throws FileSystemException at the end, if a file was withheld
     */
    public static long byPath(Snapshot source, Snapshot backup, Visitor<EntryCursor> visitor) throws IOException {
        return refusingWithheld(source, withheld -> byPath(source, backup, visitor, withheld));
    }

    /** As {@link #byPath(Snapshot, Snapshot, Visitor)}, but it gives withheld files to a second visitor. */
    public static long byPath(
            Snapshot source, Snapshot backup, Visitor<EntryCursor> visitor, Visitor<EntryCursor> withheld)
            throws IOException {
        if (source.hashAlgorithm().isPresent() && backup.hashAlgorithm().isPresent()) {
            SnapshotChecks.requireComparableDigests(List.of(source, backup));
        }
        SnapshotChecks.verifyChecksumsOnce(List.of(source, backup));
        PairComparison comparison = new PairComparison(source, backup, false);
        PairedWalk walk = new PairedWalk(source, backup, comparison);
        EntryCursor file = walk.left();
        EntryCursor copy = walk.right();
        try (DamageGuard guard = new DamageGuard(source, backup, Suspects.mayBeHidden(source))) {
            for (boolean goOn = true; goOn && walk.next(); ) {
                if (walk.hasLeft() && file.type() != FileType.DIRECTORY) {
                    boolean held = walk.hasRight()
                            && file.type() == copy.type()
                            && file.sizeBytes() == copy.sizeBytes()
                            && !comparison.contentsDiffer(file, copy);
                    goOn = held || (guard.withholds(file) ? withheld : visitor).visit(file);
                }
                if (goOn) {
                    walk.skipUnchanged();
                }
            }
        }
        return comparison.undecidedCount();
    }

    /**
     * Visits, in the order of the file, each regular file whose content is not known to be anywhere in the backup. The
     * search uses the common fork-join pool, but the visitor is called on the calling thread.
     *
     * @return how many digests are pending or damaged on both sides together; if any, some visited files may be held
     *     after all
     * @throws IllegalArgumentException unless both have digests of one algorithm
     * @throws dev.cairn.dbfile.SnapshotFormatException if a snapshot is damaged
     * @throws FileSystemException at the end, if a file was withheld
     */
    public static long byContent(Snapshot source, Snapshot backup, Visitor<EntryCursor> visitor) throws IOException {
        return refusingWithheld(source, withheld -> byContent(source, backup, visitor, withheld));
    }

    /** As {@link #byContent(Snapshot, Snapshot, Visitor)}, but it gives withheld files to a second visitor. */
    public static long byContent(
            Snapshot source, Snapshot backup, Visitor<EntryCursor> visitor, Visitor<EntryCursor> withheld)
            throws IOException {
        SnapshotChecks.requireComparableDigests(List.of(source, backup));
        var sources = Source.of(List.of(source, backup));
        SnapshotChecks.verifyChecksumsOnce(List.of(source, backup));
        try (BitArray held = BitArray.shared(source.entryCount());
                DamageGuard guard = new DamageGuard(source, backup, Suspects.mayBeHidden(source))) {
            long hashedCount = ContentJoin.markHeld(sources.getFirst(), sources.getLast(), held);
            EntryCursor file = source.cursor();
            for (boolean goOn = true; goOn && file.next(); ) {
                goOn = file.type() != FileType.REGULAR_FILE
                        || held.get(file.index())
                        || (guard.withholds(file) ? withheld : visitor).visit(file);
            }
            return source.fileCount() + backup.fileCount() - hashedCount;
        }
    }

    private static long refusingWithheld(Snapshot source, Comparison comparison) throws IOException {
        List<BytePath> first = new ArrayList<>();
        long undecidedCount = comparison.run(file -> !first.isEmpty() || first.add(file.path()));
        if (!first.isEmpty()) {
            throw new FileSystemException(
                    BytePath.of(source.file()).toString(),
                    null,
                    first.getFirst() + " may be damaged, and was withheld so that its backup is not overwritten;"
                            + " pass a second visitor to receive all such files");
        }
        return undecidedCount;
    }
}
