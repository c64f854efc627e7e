package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Visitor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether the files that a verification missed were deleted, or lie on a disk that is not there. If a disk has lost
 * half of its files and not all, it walks the tree and judges as an update would.
 */
final class MissingDisks {
    static final String NONE_IS_HERE = "none of the recorded files is here; is the disk mounted?";

    private final ScanRun run;
    private final Snapshot snapshot;
    private final Path root;

    /** By the root and each mount point, recorded or new. It is empty until a file is not as recorded. */
    private final NavigableMap<BytePath, Tally> tallies = new TreeMap<>();

    private long missingCount;
    private boolean stopped;

    /** The files of one disk that are not as recorded. */
    private static final class Tally {
        long missingCount;
        long differentCount;
    }

    MissingDisks(ScanRun run, Snapshot snapshot, Path root) {
        this.run = run;
        this.snapshot = snapshot;
        this.root = root;
    }

    /** A visitor that takes note of each discrepancy, and passes it on. */
    Visitor<Discrepancy> counting(Visitor<Discrepancy> visitor) {
        return found -> {
            if (found.kind() == Discrepancy.Kind.MISSING) {
                missingCount++;
                tallyFor(found.path()).missingCount++;
            } else if (found.kind() == Discrepancy.Kind.CORRUPT || found.kind() == Discrepancy.Kind.MODIFIED) {
                tallyFor(found.path()).differentCount++;
            }
            stopped = !visitor.visit(found);
            return !stopped;
        };
    }

    private Tally tallyFor(BytePath file) throws IOException {
        if (tallies.isEmpty()) {
            AbsentMounts.mountPointsOf(snapshot).forEach(mount -> tallies.put(mount, new Tally()));
            new TreeMounts(root, run.settings().mounts().get())
                    .listedPaths()
                    .forEach(mount -> tallies.put(mount, new Tally()));
        }
        for (BytePath above : file.ancestors().reversed()) {
            Tally tally = tallies.get(above);
            if (tally != null) {
                return tally;
            }
        }
        return tallies.computeIfAbsent(BytePath.ROOT, _ -> new Tally());
    }

    /** Tells the listener of each such disk, in walk order. */
    void report() throws IOException {
        if (missingCount == 0 || stopped) {
            return;
        }
        if (missingCount == snapshot.fileCount()) {
            run.settings().listener().diskMissing(BytePath.ROOT, NONE_IS_HERE);
            return;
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
            judgeByWalk(reasons);
        }
        reasons.forEach(run.settings().listener()::diskMissing);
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

    private void judgeByWalk(SortedMap<BytePath, String> reasons) throws IOException {
        WalkScope scope =
                WalkScope.isKnownFor(snapshot) ? WalkScope.of(snapshot) : new WalkScope(ScanFilter.ALL, false, true);
        try (Snapshot walked = run.quietWalk(scope).capture(root, List.of())) {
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

    /** An update trusts a root that it is given. A verification is there to test one. */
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
