package dev.cairn.dbfile.scan.internal.absence;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Companion;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.scan.internal.identity.DiskArea;
import dev.cairn.dbfile.scan.internal.identity.DiskWitnesses;
import dev.cairn.dbfile.scan.internal.identity.SnapshotPair;
import dev.cairn.dbfile.scan.internal.walk.WalkScope;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Finds the mount points, old or new, at which a walk did not meet the disk that an old snapshot has recorded. */
public record AbsentMounts(SnapshotPair pair, WalkScope scope) {
    /** A mount point without its disk, and what to tell the user of it. */
    public record Absent(BytePath path, String reason) {}

    /** In walk order. None lies in another. */
    public List<Absent> find() throws IOException {
        Set<BytePath> recorded = new HashSet<>(mountPointsOf(pair.old()));
        Set<BytePath> present = new HashSet<>(mountPointsOf(pair.current()));
        Set<BytePath> newNames = new HashSet<>();
        present.stream().filter(path -> !recorded.contains(path)).forEach(path -> newNames.add(path.name()));
        NavigableSet<BytePath> all = new TreeSet<>(recorded);
        all.addAll(present);
        List<Absent> absent = new ArrayList<>();
        for (BytePath mount : all) {
            boolean inAbsent =
                    !absent.isEmpty() && mount.isWithin(absent.getLast().path());
            if (inAbsent || !pair.old().children(mount).next() || !scope.reaches(mount, true)) {
                continue;
            }
            DiskArea area = new DiskArea(mount, all);
            if (!recorded.contains(mount)) {
                if (isCovered(area)) {
                    absent.add(new Absent(mount, "a disk is mounted there now, and hides the recorded files"));
                }
            } else if (!leavesOutRecordedDisks()) {
                if (present.contains(mount) && hasAnotherDisk(area)) {
                    absent.add(new Absent(mount, "another disk is mounted there now, or it was emptied"));
                } else if (!present.contains(mount) && isMissed(mount, newNames) && !isCopied(area)) {
                    absent.add(new Absent(mount, "nothing is mounted there now"));
                }
            }
        }
        return absent;
    }

    /**
     * Whether this walk stays on one file system and the old scan did not. If both did, the old entries below a mount
     * point are not those of a disk, but those that the mount now covers.
     */
    private boolean leavesOutRecordedDisks() {
        return scope.oneFileSystem()
                && pair.old().companion().filter(Companion::oneFileSystem).isEmpty();
    }

    /**
     * Whether a new mount hides a recorded directory. It does not if the directory was renamed to make way for it.
     * Without an old companion, the mount may not be new at all.
     */
    private boolean isCovered(DiskArea area) throws IOException {
        return pair.old().companion().isPresent()
                && hasAnotherDisk(area)
                && !new DiskWitnesses(pair).isMetAnywhere(area.top());
    }

    /**
     * Disks that are mounted in turn at one place often share a file or two, such as a label. So a few recorded files
     * are enough to pass only where inodes cannot tell one disk from another.
     */
    private boolean hasAnotherDisk(DiskArea area) throws IOException {
        RecordedFiles files = RecordedFiles.in(area, scope, pair);
        DiskWitnesses witnesses = new DiskWitnesses(pair);
        boolean looksForeign = witnesses.canTell(area.top()) ? files.mostAreGone() : files.allAreGone();
        return looksForeign && !witnesses.showSameDisk(area);
    }

    /**
     * Whether a disk's files are now in a plain folder, as in a copy of the tree. A disk that had no files of its own
     * is judged by those of the disks that were mounted in it.
     */
    private boolean isCopied(DiskArea area) throws IOException {
        RecordedFiles own = RecordedFiles.in(area, scope, pair);
        return own.recordedCount() > 0
                ? own.mostAreHere()
                : RecordedFiles.in(DiskArea.withInnerMounts(area.top()), scope, pair)
                        .mostAreHere();
    }

    public static List<BytePath> mountPointsOf(Snapshot snapshot) {
        return snapshot.companion().map(Companion::mountPoints).orElse(List.of());
    }

    /**
     * Whether a recorded mount point that the walk did not meet is really lacking. It is not if a file has taken its
     * place, or if a folder above it was renamed, so that the walk met a new mount point of the same name.
     */
    private boolean isMissed(BytePath mount, Set<BytePath> newNames) throws IOException {
        for (BytePath above : mount.ancestors()) {
            FileType type = typeNow(above);
            if (type == null ? newNames.contains(mount.name()) : type != FileType.DIRECTORY) {
                return false;
            }
        }
        FileType own = typeNow(mount);
        return own == null || own == FileType.DIRECTORY;
    }

    private @Nullable FileType typeNow(BytePath path) throws IOException {
        EntryCursor entry = pair.current().subtree(path);
        return entry.next() ? entry.type() : null;
    }
}
