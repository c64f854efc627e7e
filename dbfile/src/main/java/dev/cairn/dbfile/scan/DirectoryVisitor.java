package dev.cairn.dbfile.scan;

import dev.cairn.core.internal.tree.DirectoryReader;
import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.dbfile.internal.format.EntryBatch;
import dev.cairn.dbfile.internal.format.EntryEncoder;
import dev.cairn.dbfile.internal.format.EntryLayout;
import dev.cairn.dbfile.internal.format.ModeBits;
import dev.cairn.dbfile.internal.format.TimeBlob;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads directories for one thread of a walk. It turns each visit into encoded entries, and into further visits for the
 * subdirectories.
 */
final class DirectoryVisitor implements Closeable {
    /** A larger directory is described in slices, so that it too is shared among threads. */
    private static final int SLICE_NAMES = 256;

    private static final byte[] SELF = {'.'};

    private final DirectoryReader reader;
    private final EntrySelector selector;
    private final boolean oneFileSystem;
    private final ZoneRules zone;
    private final EntryEncoder encoder = new EntryEncoder();
    private final FileStatus status = new FileStatus();
    private final FileStatus rootStatus = new FileStatus();

    DirectoryVisitor(Path root, EntrySelector selector, boolean oneFileSystem, ZoneRules zone) throws IOException {
        this.selector = selector;
        this.oneFileSystem = oneFileSystem;
        this.zone = zone;
        this.reader = DirectoryReader.open(root);
        try {
            reader.stat(SELF, rootStatus);
        } catch (IOException failure) {
            reader.close();
            throw failure;
        }
    }

    EntryBatch describeRoot() {
        encode(SELF, rootStatus);
        return encoder.take();
    }

    /**
     * Carries out a visit, and returns what replaces it in the queue: at least one item, in the order of the snapshot.
     *
     * @throws IOException only if the root itself cannot be read, which leaves nothing worth keeping
     */
    List<WalkItem> visit(WalkItem.Visit visit) throws IOException {
        byte[] directory = visit.directory();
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
            return List.of(new WalkItem.Skip(Skipped.because(directory, failure)));
        }

        List<WalkItem> items = new ArrayList<>();
        for (int i = 0; i < Math.min(SLICE_NAMES, names.size()); i++) {
            describe(directory, names.get(i), items);
        }
        if (encoder.encodedBytes() > 0 || items.isEmpty()) {
            items.add(new WalkItem.Entries(encoder.take()));
        }
        for (int from = SLICE_NAMES; from < names.size(); from += SLICE_NAMES) {
            List<byte[]> slice = names.subList(from, Math.min(from + SLICE_NAMES, names.size()));
            items.add(new WalkItem.Visit(directory, List.copyOf(slice)));
        }
        return items;
    }

    private void describe(byte[] directory, byte[] name, List<WalkItem> items) {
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
            if (selector.accepts(path, false) || selector.accepts(path, true)) {
                addAfterEntries(new WalkItem.Skip(Skipped.because(path, failure)), items);
            }
            return;
        }
        if (selector.accepts(path, status.isDirectory())) {
            encode(path, status);
            if (status.isDirectory() && (!oneFileSystem || status.device() == rootStatus.device())) {
                addAfterEntries(new WalkItem.Visit(path, null), items);
            }
        }
    }

    private void addAfterEntries(WalkItem item, List<WalkItem> items) {
        items.add(new WalkItem.Entries(encoder.take()));
        items.add(item);
    }

    private void encode(byte[] path, FileStatus file) {
        long seconds = TimeBlob.clamp(file.modifiedSeconds());
        int offset = zone.getOffset(Instant.ofEpochSecond(seconds)).getTotalSeconds();
        long size = Math.max(0, file.sizeBytes());
        encoder.add(path, size, ModeBits.fromPosix(file.mode()), seconds, file.modifiedNanos(), offset);
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
