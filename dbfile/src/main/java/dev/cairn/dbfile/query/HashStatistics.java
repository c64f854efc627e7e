package dev.cairn.dbfile.query;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.checks.SnapshotChecks;
import dev.cairn.dbfile.internal.content.DigestGroups;
import dev.cairn.dbfile.internal.content.Source;
import dev.cairn.dbfile.internal.duplicates.GroupNames;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.SaturatingMath;
import dev.cairn.dbfile.internal.sort.LongList;
import java.util.List;

/**
 * How far a snapshot is hashed, and how much of it is duplicated. Empty files count as duplicates of each other.
 *
 * <p>With a {@linkplain Snapshot#companion companion file}, the figures for duplicates count a file once, however many
 * names hard links and bind mounts give it.
 *
 * {@snippet :
 * try (Snapshot snapshot = Snapshot.open(file)) {
 *     long reclaimableBytes = HashStatistics.of(snapshot).reclaimableBytes();
 * }
 * }
 *
 * @param hashedCount the number of files with a sound digest
 * @param pendingCount the number of files whose digest is pending or damaged
 * @param duplicateCount the number of files whose digest and size another file has too
 * @param duplicateBytes the total size of those duplicates
 * @param reclaimableBytes what keeping only one file of each group would free; a file that also has a link
 *     outside the snapshot frees nothing
 */
public record HashStatistics(
        long hashedCount, long pendingCount, long duplicateCount, long duplicateBytes, long reclaimableBytes) {

    /**
     * Computes a snapshot's figures, by sorting the digests that repeat off the heap. It does not verify the checksum.
     *
     * @throws IllegalArgumentException if the snapshot has no hash table
     */
    public static HashStatistics of(Snapshot snapshot) throws SnapshotFormatException {
        SnapshotChecks.requireAlgorithm(snapshot);
        var sources = Source.of(List.of(snapshot));
        long duplicates = 0;
        long total = 0;
        long reclaimable = 0;
        try (DigestGroups groups = new DigestGroups(sources, DigestGroups.Extras.IDENTITY_AND_LINK_COUNT);
                GroupNames names = new GroupNames(groups::identity, true);
                LongList namesSeen = new LongList(0)) {
            groups.addRepeated();
            groups.sortByContent();
            for (long from = 0, to; from < groups.size(); from = to) {
                to = groups.groupEnd(from);
                long files = to - from > 1 ? names.of(from, to).distinctCount() : 1;
                if (files > 1) {
                    long size = groups.sizeBytes(from);
                    long staying = Math.max(1, countLinkedElsewhere(groups, names, namesSeen));
                    duplicates += files;
                    total = SaturatingMath.sum(total, SaturatingMath.product(size, files));
                    reclaimable = SaturatingMath.sum(reclaimable, SaturatingMath.product(size, files - staying));
                }
            }
            long hashed = groups.hashedCount();
            return new HashStatistics(hashed, snapshot.fileCount() - hashed, duplicates, total, reclaimable);
        } catch (FormatException damage) {
            throw (SnapshotFormatException) damage;
        }
    }

    /** Counts the files of a group that have more links than names in it, and so would outlive all of those. */
    private static long countLinkedElsewhere(DigestGroups groups, GroupNames names, LongList namesSeen) {
        namesSeen.truncate(0);
        for (long number = 0; number < names.count(); number++) {
            namesSeen.add(0);
            long first = names.firstName(number);
            namesSeen.set(first, namesSeen.get(first) + 1);
        }
        long files = 0;
        for (long number = 0; number < names.count(); number++) {
            if (names.firstName(number) == number && namesSeen.get(number) < groups.linkCount(names.position(number))) {
                files++;
            }
        }
        return files;
    }

    /**
     * Counts the digests that do not match their checksum in the snapshot's companion file. Queries and exports take them
     * for pending. It reads each digest once, and gives 0 without a hash table or a companion.
     */
    public static long countDamagedDigests(Snapshot snapshot) {
        return new Source(snapshot.inner()).countDamagedDigests();
    }
}
