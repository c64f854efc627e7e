package dev.cairn.dbfile.scan.internal.identity;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.compare.PairedWalk;
import dev.cairn.dbfile.internal.format.FormatException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An old snapshot and a new walk of its tree, with their companions. Only the old one may lack a usable one. */
public record SnapshotPair(
        Snapshot old, Snapshot current, @Nullable CompanionFile oldRows, CompanionFile newRows) {
    public SnapshotPair(Snapshot old, Snapshot current) {
        this(
                old,
                current,
                old.inner().companion(),
                Objects.requireNonNull(current.inner().companion()));
    }

    /** Pairs all entries by path, with the old ones on the left. */
    public PairedWalk walk() throws FormatException {
        return new PairedWalk(old.subtree(BytePath.ROOT), current.cursor());
    }

    /** Whether both entries are on file systems that keep their inode numbers. */
    public boolean haveStableInodes(long oldIndex, long newIndex) {
        return oldRows != null && oldRows.hasStableInode(oldIndex) && newRows.hasStableInode(newIndex);
    }

    public boolean areBirthsKnown(long oldIndex, long newIndex) {
        return oldRows != null && oldRows.birthTag(oldIndex) != 0 && newRows.birthTag(newIndex) != 0;
    }

    /** Whether two entries have one inode, and were not seen to be born at different times. */
    public boolean hasSameInode(long oldIndex, long newIndex) {
        if (!haveStableInodes(oldIndex, newIndex)
                || Objects.requireNonNull(oldRows).inode(oldIndex) != newRows.inode(newIndex)) {
            return false;
        }
        long before = oldRows.birthTag(oldIndex);
        return before == 0 || newRows.birthTag(newIndex) == 0 || before == newRows.birthTag(newIndex);
    }
}
