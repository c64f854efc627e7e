package dev.cairn.dbfile.query;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.checks.SnapshotChecks;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.content.Source;
import dev.cairn.dbfile.internal.index.WalkOrder;
import dev.cairn.dbfile.internal.open.OpenSnapshot;
import dev.cairn.dbfile.internal.usage.GroupKey;
import dev.cairn.dbfile.internal.usage.GroupSums;
import dev.cairn.dbfile.internal.usage.Leaders;
import dev.cairn.dbfile.internal.usage.MeasuredTree;
import dev.cairn.dbfile.internal.usage.PathSums;
import dev.cairn.dbfile.internal.usage.Tally;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where the space of a tree went, as {@code du} tells it, or what has grown since an earlier snapshot.
 *
 * <p>It counts space on disk, of directories and links too. A file with several names, by hard links or bind mounts,
 * counts under the first in walk order that the latest scan saw. Space on disk and shared names are known only from a
 * {@linkplain Snapshot#companion companion file}. Without one, it counts a file's length under each of its names.
 *
 * <p>It holds under a byte an entry off the heap until it is closed, and is for the thread that measured it. Its
 * snapshots must stay open.
 *
 * {@snippet :
 * try (DiskUsage usage = DiskUsage.of(snapshot).measure()) {
 *     usage.forEachPath(BytePath.ROOT, 1, 10, share -> largest.add(share.name()));
 * }
 * }
 */
public final class DiskUsage implements AutoCloseable {
    private final BytePath top;
    private final boolean hasCompanions;
    private final boolean countsLengths;

    /** The present tree, and then the earlier tree if there is one. */
    private final List<MeasuredTree> trees = new ArrayList<>();

    private @Nullable CompanionFile latestCompanion;
    private boolean closed;

    private DiskUsage(BytePath top, boolean hasCompanions, boolean apparent) {
        this.top = top;
        this.hasCompanions = hasCompanions;
        this.countsLengths = apparent || !hasCompanions;
    }

    /** A builder that measures the space on disk of the whole tree, until it is told otherwise. */
    public static Builder of(Snapshot snapshot) {
        return new Builder(snapshot);
    }

    /** What to measure, and how. */
    public static final class Builder {
        private final Snapshot snapshot;
        private BytePath top = BytePath.ROOT;
        private boolean apparent;
        private @Nullable Snapshot earlier;

        private Builder(Snapshot snapshot) {
            this.snapshot = snapshot;
        }

        /** Measures only a path and what is below it. A file counts there even if it has an earlier name outside. */
        public Builder under(BytePath top) {
            this.top = top;
            return this;
        }

        /** Whether to count lengths, holes included, and not space on disk. */
        public Builder apparent(boolean apparent) {
            this.apparent = apparent;
            return this;
        }

        /**
         * Compares with an earlier snapshot, path by path. Shares are then ranked by how much they have grown or
         * shrunk. If only one of the two has a companion file, neither's is used, so that both are counted alike.
         */
        public Builder since(Snapshot earlier) {
            this.earlier = earlier;
            return this;
        }

        /**
         * Verifies the snapshots' checksums, and reads every entry once.
         *
         * @return the measurement, which the caller must close
         * @throws dev.cairn.dbfile.SnapshotFormatException if a snapshot is damaged
         */
        public DiskUsage measure() throws IOException {
            List<Snapshot> snapshots = earlier == null ? List.of(snapshot) : List.of(snapshot, earlier);
            boolean hasCompanions = true;
            for (Snapshot each : snapshots) {
                hasCompanions &= each.companion().isPresent();
            }
            DiskUsage usage = new DiskUsage(top, hasCompanions, apparent);
            try {
                return SnapshotChecks.verifyChecksumsDuring(snapshots, () -> usage.measure(snapshots));
            } catch (IOException | RuntimeException | Error failure) {
                usage.close();
                throw failure;
            }
        }
    }

    private DiskUsage measure(List<Snapshot> snapshots) throws IOException {
        for (Snapshot snapshot : snapshots) {
            OpenSnapshot inner = snapshot.inner();
            if (trees.isEmpty()) {
                latestCompanion = inner.companion();
            }
            Source source = new Source(inner.layout(), hasCompanions ? inner.companion() : null);
            WalkOrder order = inner.indexes().walkOrder();
            trees.add(new MeasuredTree(source, order, top.toBytes(), countsLengths));
            trees.getLast().measure();
        }
        return this;
    }

    /** Whether sizes are lengths, because that was asked for or because a snapshot has no companion file. */
    public boolean countsLengths() {
        return countsLengths;
    }

    /** Whether a file with several names counts once, as it does if each snapshot has a companion file. */
    public boolean countsLinksOnce() {
        return hasCompanions;
    }

    /**
     * Counts the entries that an update could not see. They are measured with their sizes from before the update. If
     * those came from a snapshot without a companion file, they are lengths, and each name counts as a file.
     */
    public long countKeptEntries() {
        MeasuredTree latest = trees().getFirst();
        return latestCompanion == null ? 0 : latest.countKept(latestCompanion);
    }

    /** The share of all that was measured. It is empty if no snapshot has the path that was to be measured. */
    public Optional<Share> total() throws IOException {
        PathSums sums = new PathSums(trees());
        Tally total = sums.of(top.toBytes());
        return sums.wasFound() ? Optional.of(Share.of(top.toBytes(), total)) : Optional.empty();
    }

    /**
     * Visits a path and the files and directories below it, the greatest first, and equal ones in walk order. In a
     * comparison, those below it are left out if their size has not changed.
     *
     * @param path an absent one gives nothing
     * @param depth how many levels below the path to go, from 0
     * @param limit the most shares to visit
     * @throws IllegalArgumentException if the path is outside what was measured, or a number is negative
     */
    public void forEachPath(BytePath path, int depth, long limit, Visitor<Share> visitor) throws IOException {
        if (!path.isWithin(top)) {
            throw new IllegalArgumentException(path + " is not under " + top + ", which was measured");
        }
        requireNotNegative("depth", depth);
        PathSums sums = new PathSums(trees());
        rank(limit, leaders -> sums.offer(path.toBytes(), depth, leaders), sums::pathOf, visitor);
    }

    /**
     * Visits the largest regular files, wherever they are. It does not look at an earlier snapshot.
     *
     * @throws IllegalArgumentException if the limit is negative
     */
    public void forEachFile(long limit, Visitor<Share> visitor) throws IOException {
        PathSums sums = new PathSums(trees());
        rank(limit, sums::offerFiles, sums::pathOf, visitor);
    }

    /**
     * Visits groups of regular files, the greatest first. In a comparison, those whose size has not changed are left
     * out.
     *
     * @throws IllegalArgumentException for owners unless each snapshot has a companion file, or if the limit is
     *     negative
     */
    public void forEachGroup(Grouping grouping, long limit, Visitor<Share> visitor) throws IOException {
        if (grouping == Grouping.OWNER && !hasCompanions) {
            throw new IllegalArgumentException("owners are not known without a companion file");
        }
        try (GroupSums sums = new GroupSums(trees(), GroupKey.valueOf(grouping.name()))) {
            rank(limit, sums::offer, sums::nameOf, visitor);
        }
    }

    private interface Candidates {
        void offerTo(Leaders leaders) throws IOException;
    }

    private interface Names {
        byte[] of(Tally tally) throws IOException;
    }

    private static void rank(long limit, Candidates candidates, Names names, Visitor<Share> visitor)
            throws IOException {
        requireNotNegative("limit", limit);
        if (limit == 0) {
            return;
        }
        try (Leaders leaders = new Leaders(limit)) {
            candidates.offerTo(leaders);
            boolean goOn = true;
            for (long rank = 0, count = leaders.sort(); goOn && rank < count; rank++) {
                Tally tally = leaders.get(rank);
                goOn = visitor.visit(Share.of(names.of(tally), tally));
            }
        }
    }

    private static void requireNotNegative(String name, long number) {
        if (number < 0) {
            throw new IllegalArgumentException("a " + name + " cannot be " + number);
        }
    }

    private List<MeasuredTree> trees() {
        if (closed) {
            throw new IllegalStateException("the usage is closed");
        }
        return trees;
    }

    /** Frees its memory. Closing again does nothing. */
    @Override
    public void close() {
        trees.forEach(MeasuredTree::close);
        trees.clear();
        closed = true;
    }
}
