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
 * @param pendingCount the number of files that have no digest yet
 * @param damagedCount the number of files whose digest does not match its checksum in the companion file
 * @param duplicateCount the number of files whose digest and size another file has too
 * @param duplicateBytes the total size of those duplicates
 * @param reclaimableBytes what keeping one file of each group would free; one with a link outside the tree frees none
 */
public record HashStatistics(
        long hashedCount,
        long pendingCount,
        long damagedCount,
        long duplicateCount,
        long duplicateBytes,
        long reclaimableBytes) {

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
            long unsound = snapshot.fileCount() - hashed;
            long damaged = unsound == 0 ? 0 : snapshot.countDamagedDigests();
            return new HashStatistics(hashed, unsound - damaged, damaged, duplicates, total, reclaimable);
        } catch (FormatException damage) {
            throw (SnapshotFormatException) damage;
        }
    }

    /** Counts the files of a group that also have a link outside the snapshot. Deleting them frees no space. */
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
}
