package dev.cairn.dbfile.scan.internal.identity;

import static dev.cairn.core.internal.bytes.Hashing.mix;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.compare.PairedWalk;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.PairList;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Recognizes a disk of an old snapshot by what is on it. Its top directory is no proof: that has the same inode on
 * every ext4, and the same time of birth on disks that were formatted in the same second. A <i>witness</i> is an entry
 * that was made later, and that a walk meets again with its inode and its time of birth, at whatever path.
 */
public final class DiskWitnesses {
    private static final BytePath MADE_BY_FORMATTING = BytePath.of("lost+found");

    private final Snapshot old;
    private final Snapshot walked;
    private final @Nullable CompanionFile before;
    private final CompanionFile now;

    public DiskWitnesses(SnapshotPair pair) {
        this.old = pair.old();
        this.walked = pair.current();
        this.before = pair.oldRows();
        this.now = pair.newRows();
    }

    /** Whether a walk has met a witness below the directory where it was recorded. */
    public boolean showSameDisk(DiskArea area) throws IOException {
        return !match(List.of(area), area.top()).isEmpty();
    }

    /** Whether a walk has met a recorded directory itself, at whatever path. */
    public boolean isMetAnywhere(BytePath directory) throws IOException {
        EntryCursor entry = old.subtree(directory);
        if (before == null || !entry.next() || !before.hasStableInode(entry.index())) {
            return false;
        }
        long identity = identityOf(before, entry.index());
        return LongStream.range(0, walked.entryCount()).anyMatch(index -> identityOf(now, index) == identity);
    }

    /** Whether a directory has stable inodes in both snapshots. Only then does a lack of witnesses mean anything. */
    public boolean canTell(BytePath top) throws IOException {
        return hasStableInode(top, old, before) && hasStableInode(top, walked, now);
    }

    private static boolean hasStableInode(BytePath path, Snapshot snapshot, @Nullable CompanionFile rows)
            throws IOException {
        EntryCursor entry = snapshot.subtree(path);
        return rows != null && entry.next() && rows.hasStableInode(entry.index());
    }

    /** Maps the old number of each file system below some mount points to its number in the walk, wherever it is. */
    public Map<Integer, Integer> findElsewhere(Collection<BytePath> mounts) throws IOException {
        return match(mounts.stream().map(DiskArea::withInnerMounts).toList(), BytePath.ROOT);
    }

    /** The numbers that one file system has in an old snapshot and in a walk. */
    record SameDisk(int oldNumber, int newNumber) {}

    /** The file systems with a witness at its recorded path. One at another path may be on a clone of the disk. */
    Set<SameDisk> findInPlace() throws FormatException {
        Set<SameDisk> disks = new HashSet<>();
        if (before == null) {
            return disks;
        }
        Map<Integer, Long> topBirths = new HashMap<>();
        for (PairedWalk walk = new PairedWalk(old.subtree(BytePath.ROOT), walked.cursor()); walk.next(); ) {
            if (!walk.hasLeft() || !before.hasStableInode(walk.left().index())) {
                continue;
            }
            long index = walk.left().index();
            // A walk meets the top of a file system before anything else on it.
            long topBirth = topBirths.computeIfAbsent(before.fileSystem(index), _ -> before.birthTag(index));
            if (walk.hasRight()
                    && !now.isKept(walk.right().index())
                    && identityOf(before, index) == identityOf(now, walk.right().index())
                    && !mayBeAsOldAsTheDisk(walk.left(), before, topBirth)) {
                disks.add(new SameDisk(
                        before.fileSystem(index), now.fileSystem(walk.right().index())));
            }
        }
        return disks;
    }

    private Map<Integer, Integer> match(Collection<DiskArea> oldAreas, BytePath walkedTop) throws IOException {
        Map<Integer, Integer> numbers = new HashMap<>();
        if (before == null) {
            return numbers;
        }
        try (PairList witnesses = new PairList()) {
            for (DiskArea area : oldAreas) {
                addWitnesses(area, before, witnesses);
            }
            GroupSort.sortByKey(witnesses);
            for (EntryCursor entry = walked.subtree(walkedTop); witnesses.size() > 0 && entry.next(); ) {
                long identity = identityOf(now, entry.index());
                long at = GroupSort.firstWithKey(witnesses, identity);
                if (at < witnesses.size() && witnesses.key(at) == identity) {
                    numbers.putIfAbsent((int) witnesses.value(at), now.fileSystem(entry.index()));
                }
            }
        }
        return numbers;
    }

    /** Pairs the identity of each witness with the number of its file system. */
    private void addWitnesses(DiskArea area, CompanionFile rows, PairList witnesses) throws IOException {
        EntryCursor entry = old.subtree(area.top());
        if (!entry.next()) {
            return;
        }
        long topBirth = rows.birthTag(entry.index());
        while (entry.next()) {
            long index = entry.index();
            if (rows.hasStableInode(index) && !mayBeAsOldAsTheDisk(entry, rows, topBirth) && area.holds(entry)) {
                witnesses.add(identityOf(rows, index), rows.fileSystem(index));
            }
        }
    }

    private static boolean mayBeAsOldAsTheDisk(EntryCursor entry, CompanionFile rows, long topBirth)
            throws SnapshotFormatException {
        return entry.type() == FileType.DIRECTORY
                && (rows.birthTag(entry.index()) == topBirth
                        || entry.path().name().equals(MADE_BY_FORMATTING));
    }

    private static long identityOf(CompanionFile rows, long index) {
        return mix(mix(0, rows.inode(index)), rows.incarnation(index));
    }
}
