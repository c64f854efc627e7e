package dev.cairn.dbfile.scan.internal.absence;

import dev.cairn.core.internal.tree.MountTable;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.scan.internal.identity.DiskArea;
import dev.cairn.dbfile.scan.internal.identity.DiskWitnesses;
import dev.cairn.dbfile.scan.internal.identity.Predecessors;
import dev.cairn.dbfile.scan.internal.identity.SnapshotPair;
import dev.cairn.dbfile.scan.internal.walk.PathFilter;
import dev.cairn.dbfile.scan.internal.walk.TreeMounts;
import dev.cairn.dbfile.scan.internal.walk.WalkScope;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether the files that a verification missed were deleted, or lie on a disk that is not there. If a disk has
 * lost half of its files and not all, it walks the tree and judges as an update would.
 */
public final class MissingDisks {
    public static final String NONE_IS_HERE = "none of the recorded files is here; is the disk mounted?";

    private final Snapshot snapshot;
    private final Path root;
    private final Supplier<MountTable> mounts;

    /** A tally for the root and for each mount point, recorded or new. Empty until the first file is counted. */
    private final NavigableMap<BytePath, Tally> tallies = new TreeMap<>();

    private long missingCount;

    /** The files of one disk that are not as recorded. */
    private static final class Tally {
        long missingCount;
        long differentCount;
    }

    /** Walks the tree into a temporary snapshot, which has a companion. */
    public interface Walker {
        Snapshot capture(WalkScope scope) throws IOException;
    }

    public MissingDisks(Snapshot snapshot, Path root, Supplier<MountTable> mounts) {
        this.snapshot = snapshot;
        this.root = root;
        this.mounts = mounts;
    }

    public void countMissing(BytePath file) throws IOException {
        missingCount++;
        tallyFor(file).missingCount++;
    }

    /** Counts a file that is corrupt or modified. */
    public void countDifferent(BytePath file) throws IOException {
        tallyFor(file).differentCount++;
    }

    private Tally tallyFor(BytePath file) throws IOException {
        if (tallies.isEmpty()) {
            AbsentMounts.mountPointsOf(snapshot).forEach(mount -> tallies.put(mount, new Tally()));
            new TreeMounts(root, mounts.get()).listedPaths().forEach(mount -> tallies.put(mount, new Tally()));
        }
        for (BytePath above : file.ancestors().reversed()) {
            Tally tally = tallies.get(above);
            if (tally != null) {
                return tally;
            }
        }
        return tallies.computeIfAbsent(BytePath.ROOT, _ -> new Tally());
    }

    /** Maps the root or mount point of each disk that seems to be absent or wrong to what shows it, in walk order. */
    public Map<BytePath, String> find(Walker walker) throws IOException {
        if (missingCount == 0) {
            return Map.of();
        }
        if (missingCount == snapshot.fileCount()) {
            return Map.of(BytePath.ROOT, NONE_IS_HERE);
        }
        List<BytePath> recorded = AbsentMounts.mountPointsOf(snapshot);
        SortedMap<BytePath, String> reasons = new TreeMap<>();
        boolean anyInDoubt = false;
        for (Map.Entry<BytePath, Tally> disk : tallies.entrySet()) {
            long lost = disk.getValue().missingCount + disk.getValue().differentCount;
            if (lost > 0) {
                long files = countFilesOn(disk.getKey());
                if (disk.getValue().missingCount == files && recorded.contains(disk.getKey())) {
                    reasons.put(disk.getKey(), NONE_IS_HERE);
                } else {
                    anyInDoubt |= 2 * lost >= files;
                }
            }
        }
        // Without a companion, nothing shows that the recorded root leads to another directory.
        if (anyInDoubt && (snapshot.companion().isPresent() || isElsewhere())) {
            judgeByWalk(walker, reasons);
        }
        return reasons;
    }

    private long countFilesOn(BytePath top) throws IOException {
        DiskArea area = new DiskArea(top, tallies.navigableKeySet());
        long count = 0;
        for (EntryCursor entry = snapshot.subtree(top); entry.next(); ) {
            count += entry.type() == FileType.REGULAR_FILE && area.holds(entry) ? 1 : 0;
        }
        return count;
    }

    private boolean isElsewhere() {
        return !BytePath.of(root).equals(snapshot.origin().root());
    }

    private void judgeByWalk(Walker walker, SortedMap<BytePath, String> reasons) throws IOException {
        WalkScope scope =
                WalkScope.isKnownFor(snapshot) ? WalkScope.of(snapshot) : new WalkScope(PathFilter.ALL, false, true);
        try (Snapshot walked = walker.capture(scope)) {
            SnapshotPair pair = new SnapshotPair(snapshot, walked);
            String doubt = doubtOfRoot(pair, scope);
            if (doubt != null) {
                reasons.put(BytePath.ROOT, doubt + "; is the right disk mounted?");
            }
            for (AbsentMounts.Absent absent : new AbsentMounts(pair, scope).find()) {
                reasons.putIfAbsent(absent.path(), absent.reason());
            }
        }
    }

    /** This is stricter than an update with a root that the user gives, since the purpose is to test that copy. */
    private @Nullable String doubtOfRoot(SnapshotPair pair, WalkScope scope) throws IOException {
        Tally own = tallies.getOrDefault(BytePath.ROOT, new Tally());
        if (isElsewhere()
                && 2 * own.missingCount > countFilesOn(BytePath.ROOT)
                && !new DiskWitnesses(pair).showSameDisk(DiskArea.withInnerMounts(BytePath.ROOT))) {
            return "is not the recorded root, and lacks most of the recorded files";
        }
        try (Predecessors predecessors = new Predecessors(pair)) {
            return new RootDoubts(root, pair, predecessors, scope).findWrongDisk();
        }
    }
}
