package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Companion;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.companion.RowEncoder;
import dev.cairn.dbfile.internal.companion.ScanDescription;
import dev.cairn.dbfile.internal.compare.PairedWalk;
import dev.cairn.dbfile.internal.format.EntryEncoder;
import dev.cairn.dbfile.internal.format.PathOrder;
import dev.cairn.dbfile.internal.sort.BitArray;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The entries of an old snapshot that an update could not see, and the merging of them into what it did see. */
final class KeptEntries implements AutoCloseable {
    private static final int BATCH_BYTES = 64 * 1024;

    private final Snapshot old;
    private final @Nullable CompanionFile oldRows;

    /** Old entries to use where the walk has none of that path. */
    private final BitArray unseen;

    /** Mount points without their disk. What the walk found there lies on another disk, and is dropped. */
    private final SortedSet<BytePath> absentMounts = new TreeSet<>();

    /** Unreadable paths that may be, or be in, a directory that has been renamed. */
    private final List<BytePath> perhapsRenamed = new ArrayList<>();

    /** By the walk's index of an unreadable directory, its former path. */
    private Map<Long, BytePath> formerPaths = Map.of();

    private final EntryEncoder entries = new EntryEncoder();
    private final RowEncoder rows = new RowEncoder();

    /** By an old number of a file system, its new one. */
    private final Map<Integer, Integer> fileSystems = new HashMap<>();

    private final List<Boolean> stableInodes = new ArrayList<>();
    private boolean any;

    KeptEntries(Snapshot old) {
        this.old = old;
        this.oldRows = old.inner().companion();
        this.unseen = new BitArray(old.entryCount() + 1);
    }

    boolean isEmpty() {
        return !any && formerPaths.isEmpty();
    }

    /** Keeps a path that could not be read, with all below it. */
    void keepUnreadable(BytePath path) throws IOException {
        keep(path);
        EntryCursor entry = old.subtree(path);
        if (!entry.next() || entry.type() == FileType.DIRECTORY) {
            perhapsRenamed.add(path);
        }
    }

    boolean mayHaveRenamedDirectories() {
        return !perhapsRenamed.isEmpty();
    }

    /** Keeps, under its new name, what lay in each unreadable directory that has been renamed. */
    void followRenamedDirectories(Snapshot walked) throws IOException {
        formerPaths = RenamedDirectories.among(perhapsRenamed, old, walked);
    }

    private void keep(BytePath path) throws IOException {
        for (EntryCursor entry = old.subtree(path); entry.next(); ) {
            unseen.set(entry.index());
            any = true;
        }
    }

    /** Keeps a mount point, what lay below it, and any directories above it that have gone with it. */
    void keepAbsentMount(BytePath path) throws IOException {
        absentMounts.add(path);
        keep(path);
        for (BytePath above : ancestorsOf(path)) {
            EntryCursor entry = old.subtree(above);
            if (entry.next()) {
                unseen.set(entry.index());
            }
        }
    }

    static List<BytePath> ancestorsOf(BytePath path) {
        byte[] bytes = path.toBytes();
        List<BytePath> ancestors = new ArrayList<>();
        for (int at = 1; at < bytes.length; at++) {
            if (bytes[at] == '/') {
                ancestors.add(BytePath.of(Arrays.copyOf(bytes, at)));
            }
        }
        return ancestors;
    }

    /** Writes the walk's entries and the kept ones together, as a whole draft. */
    void merge(Snapshot walked, Draft into) throws IOException {
        CompanionFile newRows = Objects.requireNonNull(walked.inner().companion());
        ScanDescription description = newRows.description();
        stableInodes.addAll(description.stableInodes());

        SortedSet<BytePath> mounts =
                new TreeSet<>(walked.companion().orElseThrow().mountPoints());
        for (BytePath mount : old.companion().map(Companion::mountPoints).orElse(List.of())) {
            EntryCursor entry = old.subtree(mount);
            if (entry.next() && unseen.get(entry.index())) {
                mounts.add(mount);
            }
        }
        // A disk may now be mounted elsewhere. Its kept files are then other names of those seen, and not their copies.
        fileSystems.putAll(new DiskWitnesses(old, walked).findElsewhere(absentMounts));
        into.begin(walked.origin().root(), walked.origin().created());
        BytePath lastRenamed = null;
        for (PairedWalk walk = new PairedWalk(old.subtree(BytePath.ROOT), walked.cursor()); walk.next(); ) {
            if (walk.hasRight() && !isOnAnotherDisk(walk.right())) {
                addSeen(walk, newRows);
                BytePath former = formerPaths.get(walk.right().index());
                if (former != null) {
                    lastRenamed = walk.right().path();
                    addKeptBelow(former, lastRenamed, into);
                }
            } else if (walk.hasLeft() && unseen.get(walk.left().index())) {
                BytePath path = walk.left().path();
                if (!isWithin(path, lastRenamed)) {
                    addKept(walk.left(), path);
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
        // No absent mount lies in another, so only the last one before the path can hold it.
        SortedSet<BytePath> before = absentMounts.headSet(path);
        return absentMounts.contains(path) || isWithin(path, before.isEmpty() ? null : before.last());
    }

    static boolean isWithin(BytePath path, @Nullable BytePath directory) {
        return directory != null
                && PathOrder.isWithin(path.toBytes(), path.length(), directory.toBytes(), directory.length());
    }

    private void addSeen(PairedWalk walk, CompanionFile newRows) throws IOException {
        long index = walk.right().index();
        addEntry(walk.right(), walk.right().path());
        rows.addCopy(newRows, index, newRows.fileSystem(index), false);
        if (oldRows != null && walk.hasLeft() && walk.left().type() == FileType.DIRECTORY) {
            // A directory comes before what it holds, so kept files join the file system that theirs is on now.
            fileSystems.putIfAbsent(oldRows.fileSystem(walk.left().index()), newRows.fileSystem(index));
        }
    }

    private void addKeptBelow(BytePath former, BytePath directory, Draft into) throws IOException {
        for (EntryCursor entry = old.subtree(former); entry.next(); ) {
            byte[] path = entry.path().toBytes();
            if (path.length > former.length()) {
                BytePath below = BytePath.of(Arrays.copyOfRange(path, former.length() + 1, path.length));
                addKept(entry, directory.resolve(below));
                appendIfFull(into);
            }
        }
    }

    private void addKept(EntryCursor entry, BytePath path) throws IOException {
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
