package dev.cairn.dbfile.scan.internal.walk;

import dev.cairn.core.internal.tree.DirectoryReader;
import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.internal.companion.RowBatch;
import dev.cairn.dbfile.internal.companion.RowEncoder;
import dev.cairn.dbfile.internal.format.EntryEncoder;
import dev.cairn.dbfile.internal.format.EntryLayout;
import dev.cairn.dbfile.internal.format.ModeBits;
import dev.cairn.dbfile.internal.format.TimeBlob;
import dev.cairn.dbfile.scan.internal.walk.TreeMounts.Mounted;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.time.Instant;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads directories for one thread of a walk, and turns each visit into encoded entries and further visits. */
final class DirectoryVisitor implements Closeable {
    /** A larger directory is described in slices, so that it too is shared among threads. */
    private static final int SLICE_NAMES = 256;

    private static final byte[] SELF = {'.'};

    private final DirectoryReader reader;
    private final EntrySelector selector;
    private final WalkScope scope;
    private final ZoneRules zone;
    private final TreeMounts mounts;
    private final @Nullable RowEncoder rows;
    private final EntryEncoder encoder = new EntryEncoder();
    private final FileStatus status = new FileStatus();
    private final FileStatus rootStatus = new FileStatus();

    // The last row's file system is remembered, because looking one up takes the lock of TreeMounts.
    private long lastDevice;
    private int lastFileSystem = -1;

    DirectoryVisitor(
            RootLocation root, EntrySelector selector, ScanSettings settings, TreeMounts mounts, boolean withRows)
            throws IOException {
        this.selector = selector;
        this.scope = settings.scope();
        this.zone = settings.zone().getRules();
        this.mounts = mounts;
        this.rows = withRows ? new RowEncoder() : null;
        this.reader = root.openReader();
        try {
            reader.stat(root.name(), rootStatus);
        } catch (IOException failure) {
            reader.close();
            throw failure;
        }
    }

    WalkItem.Entries describeRoot() {
        encode(SELF, SELF, rootStatus);
        return takeEntries();
    }

    private WalkItem.Entries takeEntries() {
        return new WalkItem.Entries(encoder.take(), rows == null ? RowBatch.NONE : rows.take());
    }

    /** Returns a visit's replacements in the queue: one or more, in order. It throws only for an unreadable root. */
    List<WalkItem> visit(WalkItem.Visit visit) throws IOException {
        if (!rootStatus.isDirectory()) {
            return List.of(takeEntries());
        }
        byte[] directory = visit.directory();
        long device = directory.length == 0 ? rootStatus.device() : visit.device();
        List<byte[]> names = visit.names();
        try {
            reader.enter(directory);
            if (names == null) {
                names = NameSort.sortDistinct(reader.list());
            }
        } catch (IOException failure) {
            if (directory.length == 0) {
                throw failure;
            }
            return List.of(new WalkItem.Unreadable(BytePath.of(directory), failure));
        }

        List<WalkItem> items = new ArrayList<>();
        for (int i = 0; i < Math.min(SLICE_NAMES, names.size()); i++) {
            describe(directory, device, names.get(i), items);
        }
        if (encoder.encodedBytes() > 0 || items.isEmpty()) {
            items.add(takeEntries());
        }
        for (int from = SLICE_NAMES; from < names.size(); from += SLICE_NAMES) {
            List<byte[]> slice = names.subList(from, Math.min(from + SLICE_NAMES, names.size()));
            items.add(new WalkItem.Visit(directory, device, List.copyOf(slice)));
        }
        return items;
    }

    private void describe(byte[] directory, long device, byte[] name, List<WalkItem> items) {
        byte[] path = PathBytes.join(directory, name);
        if (selector.ignores(path, name)) {
            return;
        }
        try {
            if (path.length > EntryLayout.MAX_PATH_BYTES) {
                throw new IOException("the path is longer than 1 MiB");
            }
            reader.stat(name, status);
        } catch (IOException failure) {
            if (selector.mayHaveWanted(path, name)) {
                addAfterEntries(new WalkItem.Unreadable(BytePath.of(path), failure), items);
            }
            return;
        }
        if (selector.accepts(path, name, status.isDirectory())) {
            encode(path, name, status);
            Mounted mounted = mounts.visit(path, status, device);
            boolean leftOut = (mounted == Mounted.VIRTUAL && scope.skipsVirtual())
                    || (scope.oneFileSystem() && status.device() != rootStatus.device());
            if (status.isDirectory() && !leftOut) {
                addAfterEntries(new WalkItem.Visit(path, status.device(), null), items);
                if (mounted == Mounted.DISK) {
                    items.add(new WalkItem.MountEnd(path, status.device(), status.inode()));
                }
            }
        }
    }

    /** Whether a walked disk has left its place. The walk may then have listed the bare mount point in silence. */
    boolean hasGone(WalkItem.MountEnd mount) {
        try {
            reader.enter(mount.path());
            reader.stat(SELF, status);
            return status.device() != mount.device() || status.inode() != mount.inode();
        } catch (NoSuchFileException | NotDirectoryException removedWithItsDisk) {
            // A desktop removes the mount point along with the mount.
            return true;
        } catch (IOException reportedByItsVisit) {
            return false;
        }
    }

    private void addAfterEntries(WalkItem item, List<WalkItem> items) {
        items.add(takeEntries());
        items.add(item);
    }

    private void encode(byte[] path, byte[] name, FileStatus file) {
        long seconds = TimeBlob.clamp(file.modifiedSeconds());
        int offset = zone.getOffset(Instant.ofEpochSecond(seconds)).getTotalSeconds();
        long size = Math.max(0, file.sizeBytes());
        encoder.add(path, size, ModeBits.fromPosix(file.mode()), seconds, file.modifiedNanos(), offset);
        if (rows != null) {
            if (file.device() != lastDevice || lastFileSystem < 0) {
                lastDevice = file.device();
                lastFileSystem = mounts.numberOf(file);
            }
            rows.add(file, lastFileSystem, file.isSymbolicLink() ? targetOf(name) : null);
        }
    }

    /** Null if the link has just gone, or may not be read, as with other processes' links in /proc. */
    private byte @Nullable [] targetOf(byte[] name) {
        try {
            return reader.readLink(name);
        } catch (IOException unreadable) {
            return null;
        }
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
