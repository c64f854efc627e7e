package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Companion;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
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
                if (hasAnotherDisk(mount)) {
                    absent.add(new Absent(mount, "another disk is mounted there now, or it was emptied"));
                }
            } else if (isMissed(mount, newNames)
                    && !RecordedFiles.below(mount, old, walked).mostAreHere()) {
                // A copy of the tree has the files of its mounts in plain folders.
                absent.add(new Absent(mount, "nothing is mounted there now"));
            }
        }
        return absent;
    }

    /** Disks that take turns often share a file or two, such as a label. Those count only where inodes cannot tell. */
    private boolean hasAnotherDisk(BytePath mount) throws IOException {
        RecordedFiles files = RecordedFiles.below(mount, old, walked);
        boolean looksForeign = DiskWitnesses.canTell(mount, old, walked) ? files.mostAreGone() : files.allAreGone();
        return looksForeign && !DiskWitnesses.showSameDisk(mount, old, walked);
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
