package dev.cairn.dbfile.scan.internal.absence;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.companion.RowEncoder;
import dev.cairn.dbfile.internal.companion.ScanDescription;
import dev.cairn.dbfile.internal.compare.PairedWalk;
import dev.cairn.dbfile.internal.format.EntryEncoder;
import dev.cairn.dbfile.internal.sort.BitArray;
import dev.cairn.dbfile.scan.internal.identity.DiskWitnesses;
import dev.cairn.dbfile.scan.internal.identity.RenamedDirectories;
import dev.cairn.dbfile.scan.internal.identity.SnapshotPair;
import dev.cairn.dbfile.scan.internal.output.Draft;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The entries of an old snapshot that an update could not see, and the merging of them into what it did see. */
public final class KeptEntries implements AutoCloseable {
    private static final int BATCH_BYTES = 64 * 1024;

    private final Snapshot old;

    /** Old entries to use where the walk has none of that path. */
    private final BitArray unseen;

    /** Mount points without their disk. What the walk found there lies on another disk, and is dropped. */
    private final NavigableSet<BytePath> absentMounts = new TreeSet<>();

    /** Unreadable paths that may be, or be in, a directory that has been renamed. */
    private final List<BytePath> perhapsRenamed = new ArrayList<>();

    /** Maps the walk's index of each renamed, unreadable directory to its former path. */
    private Map<Long, BytePath> formerPaths = Map.of();

    private final EntryEncoder entries = new EntryEncoder();
    private final RowEncoder rows = new RowEncoder();

    /** Maps the old snapshot's number for each file system to the new one's. */
    private final Map<Integer, Integer> fileSystems = new HashMap<>();

    private final List<Boolean> stableInodes = new ArrayList<>();
    private boolean any;

    public KeptEntries(Snapshot old) {
        this.old = old;
        this.unseen = new BitArray(old.entryCount() + 1);
    }

    public boolean isEmpty() {
        return !any && formerPaths.isEmpty();
    }

    /** Keeps a path that could not be read, with all below it. */
    public void keepUnreadable(BytePath path) throws IOException {
        keep(path);
        EntryCursor entry = old.subtree(path);
        if (!entry.next() || entry.type() == FileType.DIRECTORY) {
            perhapsRenamed.add(path);
        }
    }

    public boolean mayHaveRenamedDirectories() {
        return !perhapsRenamed.isEmpty();
    }

    /** Keeps, under its new name, what lay in each unreadable directory that has been renamed. */
    public void followRenamedDirectories(SnapshotPair pair) throws IOException {
        formerPaths = RenamedDirectories.among(perhapsRenamed, pair);
    }

    private void keep(BytePath path) throws IOException {
        for (EntryCursor entry = old.subtree(path); entry.next(); ) {
            unseen.set(entry.index());
            any = true;
        }
    }

    /** Keeps a mount point, what lay below it, and any directories above it that have gone with it. */
    public void keepAbsentMount(BytePath path) throws IOException {
        absentMounts.add(path);
        keep(path);
        for (BytePath above : path.ancestors()) {
            EntryCursor entry = old.subtree(above);
            if (entry.next()) {
                unseen.set(entry.index());
            }
        }
    }

    /** Writes the walk's entries and the kept ones together, as a whole draft. */
    public void merge(SnapshotPair pair, Draft into) throws IOException {
        Snapshot walked = pair.current();
        ScanDescription description = pair.newRows().description();
        stableInodes.addAll(description.stableInodes());

        SortedSet<BytePath> mounts = new TreeSet<>(AbsentMounts.mountPointsOf(walked));
        for (BytePath mount : AbsentMounts.mountPointsOf(old)) {
            EntryCursor entry = old.subtree(mount);
            if (entry.next() && unseen.get(entry.index())) {
                mounts.add(mount);
            }
        }
        // An absent disk may be mounted elsewhere now. With one number for both places, its kept files count as other
        // names of those that were seen, and not as copies of them.
        fileSystems.putAll(new DiskWitnesses(pair).findElsewhere(absentMounts));
        into.begin(walked.origin().root(), walked.origin().created());
        BytePath lastRenamed = null;
        for (PairedWalk walk = pair.walk(); walk.next(); ) {
            if (walk.hasRight() && !isOnAnotherDisk(walk.right())) {
                addSeen(walk, pair);
                BytePath former = formerPaths.get(walk.right().index());
                if (former != null) {
                    lastRenamed = walk.right().path();
                    addKeptBelow(former, lastRenamed, pair, into);
                }
            } else if (walk.hasLeft() && unseen.get(walk.left().index())) {
                BytePath path = walk.left().path();
                if (lastRenamed == null || !path.isWithin(lastRenamed)) {
                    addKept(walk.left(), path, pair.oldRows());
                }
            }
            appendIfFull(into);
        }
        into.append(entries.take(), rows.take());
        into.finish(
                walked.hashAlgorithm().orElse(null),
                description.withMounts(
                        description.rootIsMountPoint(),
                        mounts.stream().map(BytePath::toString).toList(),
                        stableInodes));
    }

    private void appendIfFull(Draft into) throws IOException {
        if (entries.encodedBytes() >= BATCH_BYTES) {
            into.append(entries.take(), rows.take());
        }
    }

    private boolean isOnAnotherDisk(EntryCursor entry) throws IOException {
        if (absentMounts.isEmpty()) {
            return false;
        }
        BytePath path = entry.path();
        // No absent mount lies in another, so only the last one up to the path, in walk order, can hold it.
        BytePath mount = absentMounts.floor(path);
        return mount != null && path.isWithin(mount);
    }

    private void addSeen(PairedWalk walk, SnapshotPair pair) throws IOException {
        CompanionFile oldRows = pair.oldRows();
        CompanionFile newRows = pair.newRows();
        long index = walk.right().index();
        addEntry(walk.right(), walk.right().path());
        rows.addCopy(newRows, index, newRows.fileSystem(index), false);
        if (oldRows != null && walk.hasLeft() && walk.left().type() == FileType.DIRECTORY) {
            // Kept files get the file system that their directory is on now, which walk order has met before them.
            fileSystems.putIfAbsent(oldRows.fileSystem(walk.left().index()), newRows.fileSystem(index));
        }
    }

    private void addKeptBelow(BytePath former, BytePath directory, SnapshotPair pair, Draft into) throws IOException {
        for (EntryCursor entry = old.subtree(former); entry.next(); ) {
            byte[] path = entry.path().toBytes();
            if (path.length > former.length()) {
                BytePath below = BytePath.of(Arrays.copyOfRange(path, former.length() + 1, path.length));
                addKept(entry, directory.resolve(below), pair.oldRows());
                appendIfFull(into);
            }
        }
    }

    private void addKept(EntryCursor entry, BytePath path, @Nullable CompanionFile oldRows) throws IOException {
        addEntry(entry, path);
        if (oldRows == null) {
            rows.addUnknown();
            return;
        }
        Integer fileSystem = fileSystems.get(oldRows.fileSystem(entry.index()));
        if (fileSystem == null) {
            fileSystem = stableInodes.size();
            fileSystems.put(oldRows.fileSystem(entry.index()), fileSystem);
            stableInodes.add(oldRows.hasStableInode(entry.index()));
        }
        rows.addCopy(oldRows, entry.index(), fileSystem, true);
    }

    private void addEntry(EntryCursor entry, BytePath path) throws IOException {
        entries.add(
                path.toBytes(),
                entry.sizeBytes(),
                entry.modeBits(),
                entry.modifiedSeconds(),
                entry.modifiedNanos(),
                entry.zoneOffsetSeconds());
    }

    @Override
    public void close() {
        unseen.close();
    }
}
