package dev.cairn.dbfile.scan.internal.identity;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.compare.PairedWalk;
import dev.cairn.dbfile.internal.compare.SameTime;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.sort.BitArray;
import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.LongList;
import dev.cairn.dbfile.internal.sort.PairList;
import dev.cairn.dbfile.internal.spelling.SpellingIndex;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * For each file of an update's new snapshot, the old entry that it continues, if any. A file here is any entry but a
 * directory. The best evidence wins: the same inode at the same path, the same inode elsewhere, the same path, that
 * path in another Unicode form, and last, where inodes cannot tell, the same name, size and time. Without a time of
 * birth, a path that still has its size and time comes before an inode elsewhere. All tables are off the heap.
 */
public final class Predecessors implements AutoCloseable {
    public static final long NONE = -1;

    /** What links a file to its predecessor. */
    public enum Link {
        PATH,
        INODE,
        SPELLING,
        NAME;

        /** Whether the file is where its predecessor was, however that is spelled. */
        public boolean isSamePlace() {
            return this == PATH || this == SPELLING;
        }

        /** Whether the link rests only on similar names, so that the file must be read to confirm it. */
        public boolean isGuess() {
            return this == SPELLING || this == NAME;
        }
    }

    private static final Link[] LINKS = Link.values();
    private static final int LINK_BITS = 2;

    private final SnapshotPair pair;
    private final Snapshot old;
    private final CompanionFile newRows;
    private final EntryCursor now;

    /** For each new entry, its link in the low bits, and above those the old index plus one. Zero means none. */
    private final LongList found;

    /** The old entries whose path still holds the same file, or a replacement that was not moved there. */
    private final BitArray stayed;

    /** The old entries whose files were found by their inodes under another name, and not under their own. */
    private final BitArray renamed;

    /** The old entries that the update has kept without seeing their files. */
    private final BitArray unseen;

    /** Null until it is needed, since finding these disks takes a pass over both snapshots. */
    private @Nullable Set<DiskWitnesses.SameDisk> disksInPlace;

    private boolean anyUnseen;
    private boolean anyRecordedFileIsHere;

    public Predecessors(SnapshotPair pair) throws FormatException {
        this.pair = pair;
        this.old = pair.old();
        this.newRows = pair.newRows();
        this.now = pair.current().cursor();
        this.found = new LongList(pair.current().entryCount());
        this.stayed = new BitArray(old.entryCount() + 1);
        this.renamed = new BitArray(old.entryCount() + 1);
        this.unseen = new BitArray(old.entryCount() + 1);
        CompanionFile oldRows = pair.oldRows();
        try (PairList unsure = new PairList()) {
            matchByPath(unsure);
            if (oldRows != null && unsure.size() > 0) {
                matchByInode(oldRows, unsure);
            }
            markStayed();
            boolean anyBeyondAscii = matchBySpelling(unsure);
            if (oldRows != null && unsure.size() > 0) {
                matchByName(oldRows, unsure, anyBeyondAscii);
            }
        } catch (FormatException | RuntimeException failure) {
            close();
            throw failure;
        }
    }

    /** The old index, or {@link #NONE}. */
    public long of(long newIndex) {
        return (found.get(newIndex) >>> LINK_BITS) - 1;
    }

    public Link linkOf(long newIndex) {
        return LINKS[(int) found.get(newIndex) & ((1 << LINK_BITS) - 1)];
    }

    public boolean hasStayed(long oldIndex) {
        return stayed.get(oldIndex);
    }

    public boolean wasRenamed(long oldIndex) {
        return renamed.get(oldIndex);
    }

    /** Whether the walk itself met any regular file of the old snapshot, at its path or moved. */
    public boolean anyRecordedFileIsHere() {
        return anyRecordedFileIsHere;
    }

    @SuppressWarnings("EnumOrdinal") // The number lives only as long as this object.
    private void set(long newIndex, long oldIndex, Link link) {
        found.set(newIndex, (oldIndex + 1) << LINK_BITS | link.ordinal());
    }

    /** Pairs files by path. Each new file that may not be the old one of its path goes to {@code unsure}, by inode. */
    private void matchByPath(PairList unsure) throws FormatException {
        for (PairedWalk walk = pair.walk(); walk.next(); ) {
            if (!walk.hasRight()) {
                continue;
            }
            long index = walk.right().index();
            found.add(0);
            if (walk.right().type() == FileType.DIRECTORY) {
                continue;
            }
            boolean paired = walk.hasLeft() && walk.left().type() != FileType.DIRECTORY;
            if (paired) {
                set(index, walk.left().index(), Link.PATH);
                anyRecordedFileIsHere |= !newRows.isKept(index)
                        && walk.left().type() == FileType.REGULAR_FILE
                        && (lookAlike(walk.left(), walk.right())
                                || pair.hasSameInode(walk.left().index(), index));
            }
            if (paired && newRows.isKept(index)) {
                unseen.set(walk.left().index());
                anyUnseen = true;
            }
            if (paired
                    && (newRows.isKept(index)
                            || pair.hasSameInode(walk.left().index(), index)
                            || pathOutranksInode(walk.left(), walk.right()))) {
                stayed.set(walk.left().index());
            } else {
                unsure.add(newRows.inode(index), index);
            }
        }
    }

    /**
     * A restore from backup reuses the freed inodes in another order, which without times of birth looks like renames.
     * So a file that has the size and time of its path is then taken for the old file of that path.
     */
    private boolean pathOutranksInode(EntryCursor before, EntryCursor after) throws FormatException {
        return !pair.areBirthsKnown(before.index(), after.index())
                && before.type() == after.type()
                && before.sizeBytes() == after.sizeBytes()
                && SameTime.isExact(before, after);
    }

    private void matchByInode(CompanionFile before, PairList unsure) throws FormatException {
        GroupSort.sortByKey(unsure);
        // Counts each inode's matched names, at the place of its first, so that many hard links take linear time.
        try (LongList done = new LongList(unsure.size())) {
            for (long at = 0; at < unsure.size(); at++) {
                done.add(0);
            }
            // The first pass finds moves: each old name that has gone takes one new name. The second finds new links.
            for (boolean oneEach : new boolean[] {true, false}) {
                for (EntryCursor entry = old.cursor(); entry.next(); ) {
                    if (before.hasStableInode(entry.index()) && (!oneEach || !stayed.get(entry.index()))) {
                        matchNamesOf(before, entry, unsure, done, oneEach);
                    }
                }
            }
        }
    }

    private void matchNamesOf(CompanionFile before, EntryCursor entry, PairList unsure, LongList done, boolean onlyOne)
            throws FormatException {
        long inode = before.inode(entry.index());
        long first = GroupSort.firstWithKey(unsure, inode);
        if (first == unsure.size() || unsure.key(first) != inode) {
            return;
        }
        // Another of the file's old names may have taken the new one already.
        if (onlyOne && isSameFile(entry, unsure.value(first))) {
            renamed.set(entry.index());
        }
        for (long at = first + done.get(first); at < unsure.size() && unsure.key(at) == inode; at++) {
            long index = unsure.value(at);
            boolean matches = linkOf(index) != Link.INODE && isSameFile(entry, index);
            if (matches) {
                set(index, entry.index(), Link.INODE);
                anyRecordedFileIsHere = true;
            }
            if (linkOf(index) == Link.INODE && at == first + done.get(first)) {
                done.set(first, at + 1 - first);
            }
            if (matches && onlyOne) {
                renamed.set(entry.index());
                return;
            }
        }
    }

    /** An inode alone proves nothing: it may have been reused, or be on another file system. */
    private boolean isSameFile(EntryCursor entry, long index) throws FormatException {
        now.moveTo(index);
        if (entry.type() != now.type() || !pair.hasSameInode(entry.index(), index)) {
            return false;
        }
        return pair.areBirthsKnown(entry.index(), index)
                || (entry.sizeBytes() == now.sizeBytes() && SameTime.isExact(entry, now));
    }

    /** Whether both entries are regular files of one size. */
    public static boolean lookAlike(EntryCursor recorded, EntryCursor found) throws SnapshotFormatException {
        return recorded.type() == FileType.REGULAR_FILE
                && found.type() == FileType.REGULAR_FILE
                && recorded.sizeBytes() == found.sizeBytes();
    }

    private void markStayed() {
        for (long index = 0; index < found.size(); index++) {
            if (of(index) != NONE && linkOf(index) == Link.PATH) {
                stayed.set(of(index));
            }
        }
    }

    /**
     * Pairs a file that has gone with a new one that has its path in another form, as after a copy to or from a Mac. A
     * path that both snapshots have belongs to another file, and is never paired so.
     *
     * @return whether any new file has a path beyond ASCII
     */
    private boolean matchBySpelling(PairList unsure) throws FormatException {
        try (SpellingIndex added = new SpellingIndex(pair.current())) {
            for (long at = 0; at < unsure.size(); at++) {
                if (of(unsure.value(at)) == NONE) {
                    now.moveTo(unsure.value(at));
                    added.add(now);
                }
            }
            for (EntryCursor entry = old.cursor(); !added.isEmpty() && entry.next(); ) {
                if (entry.type() != FileType.DIRECTORY && !stayed.get(entry.index())) {
                    EntryCursor respelled = added.find(entry, candidate -> of(candidate.index()) == NONE);
                    if (respelled != null) {
                        set(respelled.index(), entry.index(), Link.SPELLING);
                        anyRecordedFileIsHere |= lookAlike(entry, respelled);
                    }
                }
            }
            return !added.isEmpty();
        }
    }

    /** False if both entries are on one file system with stable inodes, where another inode means another file. */
    private boolean inodesCannotTell(CompanionFile before, long oldIndex, long newIndex) throws FormatException {
        if (!pair.haveStableInodes(oldIndex, newIndex)) {
            return true;
        }
        boolean bothOnTheRoots = pair.hasSameInode(0, 0)
                && before.fileSystem(oldIndex) == before.fileSystem(0)
                && newRows.fileSystem(newIndex) == newRows.fileSystem(0);
        if (bothOnTheRoots) {
            return false;
        }
        if (disksInPlace == null) {
            disksInPlace = new DiskWitnesses(pair).findInPlace();
        }
        return !disksInPlace.contains(
                new DiskWitnesses.SameDisk(before.fileSystem(oldIndex), newRows.fileSystem(newIndex)));
    }

    private void matchByName(CompanionFile before, PairList unsure, boolean anyBeyondAscii) throws FormatException {
        try (Namesakes namesakes = new Namesakes(old, pair.current(), anyBeyondAscii)) {
            for (long at = 0; at < unsure.size(); at++) {
                namesakes.addNewFile(unsure.value(at), of(unsure.value(at)));
            }
            Namesakes.Pairing pairing = (oldIndex, newIndex) -> {
                set(newIndex, oldIndex, Link.NAME);
                anyRecordedFileIsHere = true;
            };
            namesakes.pair(
                    oldIndex -> !stayed.get(oldIndex),
                    (oldIndex, newIndex) -> inodesCannotTell(before, oldIndex, newIndex),
                    pairing);
            if (anyUnseen) {
                // Unseen files may have been copied to where the walk met new ones. They are paired now, because a
                // later update may drop them, and with them the digests to compare with.
                namesakes.pair(unseen::get, (_, _) -> true, pairing);
            }
        }
    }

    @Override
    public void close() {
        found.close();
        stayed.close();
        renamed.close();
        unseen.close();
    }
}
