package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Companion;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.access.SnapshotAccess;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the mount points of an old snapshot whose disks an update's walk did not meet. */
record AbsentMounts(Snapshot old, Snapshot walked, ScanScope scope) {
    /** A mount point without its disk, and what to tell the user of it. */
    record Absent(BytePath path, String reason) {}

    /** In walk order. None lies in another. */
    List<Absent> find() throws IOException {
        List<BytePath> recorded = mountPointsOf(old);
        Set<BytePath> present = new HashSet<>(mountPointsOf(walked));
        Set<BytePath> newNames = new HashSet<>();
        Set<BytePath> known = new HashSet<>(recorded);
        present.stream().filter(path -> !known.contains(path)).forEach(path -> newNames.add(path.name()));
        List<Absent> absent = new ArrayList<>();
        for (BytePath mount : recorded) {
            if ((!absent.isEmpty()
                            && KeptEntries.isWithin(mount, absent.getLast().path()))
                    || !isWanted(mount)) {
                continue;
            }
            if (present.contains(mount)) {
                if (!hasSameTop(mount)
                        && RecordedFiles.below(mount, old, walked).allAreGone()) {
                    absent.add(new Absent(mount, "another disk is mounted there now"));
                }
            } else if (isMissed(mount, newNames)
                    && !RecordedFiles.below(mount, old, walked).mostAreHere()) {
                // A copy of the tree has the files of its mounts in plain folders.
                absent.add(new Absent(mount, "nothing is mounted there now"));
            }
        }
        return absent;
    }

    private static List<BytePath> mountPointsOf(Snapshot snapshot) {
        return snapshot.companion().map(Companion::mountPoints).orElse(List.of());
    }

    /** Whether the snapshot has anything below the mount point, and this update would have gone there. */
    private boolean isWanted(BytePath mount) throws IOException {
        return !scope.oneFileSystem()
                && old.children(mount).next()
                && scope.filter().accepts(mount, true)
                && KeptEntries.ancestorsOf(mount).stream()
                        .allMatch(above -> scope.filter().accepts(above, true));
    }

    /** Every ext4 has the same inode at its top, so only the time of birth shows that a disk is the recorded one. */
    private boolean hasSameTop(BytePath mount) throws IOException {
        CompanionFile before = Objects.requireNonNull(SnapshotAccess.companion(old));
        CompanionFile now = Objects.requireNonNull(SnapshotAccess.companion(walked));
        EntryCursor recorded = old.subtree(mount);
        EntryCursor found = walked.subtree(mount);
        return recorded.next()
                && found.next()
                && before.inode(recorded.index()) == now.inode(found.index())
                && before.birthTag(recorded.index()) != 0
                && before.birthTag(recorded.index()) == now.birthTag(found.index());
    }

    /** A mount point goes with a folder that is renamed, and then turns up as a new one of the same name. */
    private boolean isMissed(BytePath mount, Set<BytePath> newNames) throws IOException {
        for (BytePath above : KeptEntries.ancestorsOf(mount)) {
            FileType type = typeNow(above);
            if (type == null ? newNames.contains(mount.name()) : type != FileType.DIRECTORY) {
                return false;
            }
        }
        FileType own = typeNow(mount);
        return own == null || own == FileType.DIRECTORY;
    }

    private @Nullable FileType typeNow(BytePath path) throws IOException {
        EntryCursor entry = walked.subtree(path);
        return entry.next() ? entry.type() : null;
    }
}
