package dev.cairn.dbfile.scan.internal.walk;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.internal.companion.RowBatch;
import dev.cairn.dbfile.internal.format.EntryBatch;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An item in the {@link WalkQueue}: a directory that is still to be read, or a result of reading one. */
sealed interface WalkItem {

    /** Names in a directory that are still to be recorded, or null if the directory must first be listed. */
    @SuppressWarnings("ArrayRecordComponent") // Items are never compared.
    record Visit(byte[] directory, long device, @Nullable List<byte[]> names) implements WalkItem {}

    record Entries(EntryBatch batch, RowBatch rows) implements WalkItem {}

    /** Comes after the entries below a mount point, and has the device and inode that the mount point had before. */
    @SuppressWarnings("ArrayRecordComponent") // Items are never compared.
    record MountEnd(byte[] path, long device, long inode) implements WalkItem {}

    record Unreadable(BytePath path, IOException failure) implements WalkItem {}
}
