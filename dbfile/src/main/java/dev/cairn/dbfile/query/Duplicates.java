package dev.cairn.dbfile.query;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.checks.SnapshotChecks;
import dev.cairn.dbfile.internal.duplicates.DirectoryGroups;
import dev.cairn.dbfile.internal.duplicates.EqualGroups;
import dev.cairn.dbfile.internal.duplicates.FileGroups;
import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.PairList;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;

/**
 * Finds equal files and equal directories: within one snapshot, or those that several snapshots share. It first
 * verifies their checksums, and sorts off the heap. For one thread.
 *
 * <p>A file whose digest is pending or damaged equals nothing, and neither does a directory that holds one.
 *
 * <p>Hard links and bind mounts are names of one file, of which a group lists only the first. Likewise, equal
 * directories are one if they hold the very same files, or the same mounts. Entries of different snapshots are one file
 * if they have the same inode and time of birth, or where that is not known the same change time; so are a file and its
 * image on a cloned disk. All this takes a {@linkplain Snapshot#companion companion file}: without one, each name
 * counts as a file.
 *
 * {@snippet :
 * List<BytePath> spareCopies = new ArrayList<>();
 * Duplicates.in(snapshot).forEachFileGroup(group -> {
 *     for (long number = 1; number < group.count(); number++) {
 *         spareCopies.add(group.member(number).path());
 *     }
 *     return true;
 * });
 * }
 */
public final class Duplicates {
    private final List<Snapshot> snapshots;
    private long minBytes;
    private boolean largestFirst;
    private boolean hardLinks;

    private interface RangeVisitor {
        boolean visit(long from, long to) throws IOException;
    }

    private Duplicates(List<Snapshot> snapshots) {
        this.snapshots = snapshots;
    }

    /** A search for duplicates within one snapshot. */
    public static Duplicates in(Snapshot snapshot) {
        return new Duplicates(List.of(snapshot));
    }

    /**
     * A search for groups with members in at least two of the snapshots. Given only one snapshot, it searches within
     * that.
     *
     * @throws IllegalArgumentException if the list is empty, or names one file twice, which would make everything in it
     *     seem to have a copy
     */
    public static Duplicates sharedBy(List<Snapshot> snapshots) throws IOException {
        if (snapshots.isEmpty()) {
            throw new IllegalArgumentException("no snapshots");
        }
        for (int i = 0; i < snapshots.size(); i++) {
            for (Snapshot earlier : snapshots.subList(0, i)) {
                if (isSameFile(earlier, snapshots.get(i))) {
                    throw new IllegalArgumentException(snapshots.get(i).file() + ": given twice");
                }
            }
        }
        return new Duplicates(List.copyOf(snapshots));
    }

    private static boolean isSameFile(Snapshot a, Snapshot b) throws IOException {
        return a.equals(b)
                || (Files.exists(a.file()) && Files.exists(b.file()) && Files.isSameFile(a.file(), b.file()));
    }

    /** Leaves out groups whose members are each smaller than this many bytes. */
    public Duplicates minBytes(long minBytes) {
        this.minBytes = minBytes;
        return this;
    }

    /** Whether the groups with the largest members come first. Otherwise they are in the order of their digests. */
    public Duplicates largestFirst(boolean largestFirst) {
        this.largestFirst = largestFirst;
        return this;
    }

    /**
     * Whether groups list every name of a file or directory, so that the names of a single one make a group too.
     * Deleting such a name frees no space, and if it is a bind mount destroys the data: see
     * {@link DuplicateGroup#firstNameOf}.
     */
    public Duplicates hardLinks(boolean hardLinks) {
        this.hardLinks = hardLinks;
        return this;
    }

    /**
     * Visits the groups of files with one digest and one size. Empty files are left out.
     *
     * @throws IllegalArgumentException unless all the snapshots have digests of one algorithm
     * @throws dev.cairn.dbfile.SnapshotFormatException if a snapshot is damaged
     */
    public void forEachFileGroup(Visitor<DuplicateGroup> visitor) throws IOException {
        SnapshotChecks.requireComparableDigests(snapshots);
        try (FileGroups groups = new FileGroups(snapshots, hardLinks)) {
            visit(groups, Math.max(1, minBytes), (from, to) -> visitor.visit(new FoundGroup(groups, from, to)));
        }
    }

    /**
     * Visits the topmost groups of directories with the same names, types and digests below them, whatever they
     * themselves are called. A group is left out if each member lies in a larger duplicate, or if they hold no regular
     * file. The targets of symbolic links are compared if every snapshot has a companion file, and else only their
     * lengths.
     *
     * <p>If no snapshot has digests, it compares names alone, the directories' own included, which proves nothing about
     * their content.
     *
     * @throws IllegalArgumentException if any snapshot has digests, unless all have digests of one algorithm
     * @throws dev.cairn.dbfile.SnapshotFormatException if a snapshot is damaged
     */
    public void forEachDirectoryGroup(Visitor<DuplicateGroup.Directories> visitor) throws IOException {
        boolean byContent =
                snapshots.stream().anyMatch(snapshot -> snapshot.hashAlgorithm().isPresent());
        if (byContent) {
            SnapshotChecks.requireComparableDigests(snapshots);
        }
        try (DirectoryGroups groups = new DirectoryGroups(snapshots, byContent, hardLinks)) {
            visit(groups, minBytes, (from, to) -> visitor.visit(new FoundGroup.OfDirectories(groups, from, to)));
        }
    }

    private void visit(EqualGroups groups, long atLeastBytes, RangeVisitor visitor) throws IOException {
        long count = SnapshotChecks.verifyChecksumsDuring(snapshots, groups::sort);
        try (PairList bySize = new PairList()) {
            boolean goOn = true;
            for (long from = 0, to; goOn && from < count; from = to) {
                to = groups.groupEnd(from);
                if (to - from > 1 && groups.sizeBytes(from) >= atLeastBytes && groups.isReported(from, to)) {
                    if (largestFirst) {
                        bySize.add(Long.MAX_VALUE - groups.sizeBytes(from), from);
                    } else {
                        goOn = visitor.visit(from, to);
                    }
                }
            }
            // Unlike sortByKey, this leaves groups of one size in their order. No second word is ever read.
            GroupSort.sort(bySize, 1, (_, _) -> 0);
            for (long at = 0; goOn && at < bySize.size(); at++) {
                goOn = visitor.visit(bySize.value(at), groups.groupEnd(bySize.value(at)));
            }
        }
    }
}
