package dev.cairn.dbfile.internal.content;

import static dev.cairn.core.internal.bytes.Hashing.mix;

import dev.cairn.dbfile.internal.companion.CompanionFile;
import java.util.List;

/**
 * Gives all names of one file the same number, and different files different ones. The number is a 64-bit hash, and is
 * compared only among entries of equal content. A collision would hide a duplicate, and can never invent one.
 */
public record FileIdentities(List<Source> sources) {
    private static final long KNOWN = 1;
    private static final long UNKNOWN = 2;

    /** An entry that no companion knows counts as a file of its own. */
    public long of(int source, long index) {
        CompanionFile companion = sources.get(source).companion();
        if (companion == null || !companion.isKnown(index) || companion.inode(index) == 0) {
            return mix(mix(mix(0, UNKNOWN), source), index);
        }
        long inode = mix(mix(0, KNOWN), companion.inode(index));
        if (sources.size() > 1) {
            // Each scan numbers its own file systems, so only a time tells equal inodes on two disks apart.
            return mix(inode, companion.incarnation(index));
        }
        // An entry that an update kept unseen has the times of an earlier scan, so they cannot be compared here.
        return mix(inode, companion.fileSystem(index));
    }
}
