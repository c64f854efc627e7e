package dev.cairn.dbfile.query;

import dev.cairn.dbfile.Entry;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.checks.SnapshotChecks;
import dev.cairn.dbfile.internal.compare.MoveDetector;
import dev.cairn.dbfile.internal.compare.PairComparison;
import dev.cairn.dbfile.internal.compare.PairedWalk;
import dev.cairn.dbfile.internal.compare.SameTime;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.sort.PairList;
import dev.cairn.dbfile.query.Change.Field;
import dev.cairn.dbfile.query.Change.Kind;
import dev.cairn.dbfile.query.Change.Owner;
import java.io.IOException;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The differences between two snapshots, which may differ in their order of entries, time zone and hash algorithm. It
 * reads both files side by side, and verifies their checksums before it visits anything. For one thread.
 *
 * {@snippet :
 * List<BytePath> removed = new ArrayList<>();
 * try (Snapshot before = Snapshot.open(file);
 *         Snapshot now = TreeScanner.builder().build().capture(root)) {
 *     Diff.of(before, now).forEach(change -> {
 *         if (change.kind() == Change.Kind.REMOVED) {
 *             removed.add(change.entry().path());
 *         }
 *         return true;
 *     });
 * }
 * }
 */
public final class Diff {
    private static final long NONE = -1;

    private final Snapshot left;
    private final Snapshot right;
    private final EntryCursor leftEntry;
    private final EntryCursor rightEntry;
    private boolean byKind;
    private boolean moves;
    private boolean owners;

    /**
     * What a comparison found besides changes. If the visitor stopped it, the counts may be partial.
     *
     * @param unchangedCount the number of paths with no known difference
     * @param undecidedCount the number of files that a pending or damaged digest kept from being compared, or from
     *     being paired as a move
     */
    public record Totals(long unchangedCount, long undecidedCount) {}

    /** Receives a change as the indexes of its entries, or {@link #NONE}, and a bit for each field that differs. */
    private interface Sink {
        boolean accept(long leftIndex, long rightIndex, int fields) throws IOException;
    }

    private Diff(Snapshot left, Snapshot right) {
        this.left = left;
        this.right = right;
        this.leftEntry = left.cursor();
        this.rightEntry = right.cursor();
    }

    /**
     * A comparison that visits each change as it is found, in walk order, until it is told otherwise.
     *
     * @param left the earlier state: what only it has counts as removed
     * @param right the later state: what only it has counts as added
     */
    public static Diff of(Snapshot left, Snapshot right) {
        return new Diff(left, right);
    }

    /** Short for {@code Diff.of(left, right).forEach(visitor)}. */
    public static Totals inWalkOrder(Snapshot left, Snapshot right, Visitor<Change> visitor) throws IOException {
        return of(left, right).forEach(visitor);
    }

    /**
     * Whether to visit the removed entries, then the added, and then the changed, each in walk order. All changes are
     * then collected first, off the heap.
     */
    public Diff byKind(boolean byKind) {
        this.byKind = byKind;
        return this;
    }

    /**
     * Whether to pair removed and added files of equal content as moves. No file is in two pairs. The changes then come
     * {@linkplain #byKind by kind}, with the moves last.
     */
    public Diff moves(boolean moves) {
        this.moves = moves;
        return this;
    }

    /**
     * Whether another owner or group counts as a change. Only a snapshot with a {@linkplain Snapshot#companion
     * companion file} knows its owners.
     */
    public Diff owners(boolean owners) {
        this.owners = owners;
        return this;
    }

    /**
     * Compares the snapshots, and gives each change to a visitor.
     *
     * @throws IllegalArgumentException if moves are to be found, unless both snapshots have digests of one algorithm
     * @throws SnapshotFormatException if a snapshot is damaged
     */
    public Totals forEach(Visitor<Change> visitor) throws IOException {
        if (moves) {
            SnapshotChecks.requireComparableDigests(List.of(left, right));
        }
        Sink sink = (leftIndex, rightIndex, fields) -> visitor.visit(change(leftIndex, rightIndex, fields));
        if (byKind || moves) {
            return compareByKind(sink);
        }
        SnapshotChecks.verifyChecksumsOnce(List.of(left, right));
        return compare(sink);
    }

    private Totals compare(Sink sink) throws IOException {
        PairComparison comparison = new PairComparison(left, right, owners);
        PairedWalk walk = new PairedWalk(left, right, comparison);
        long unchanged = 0;
        for (boolean goOn = true; goOn && walk.next(); ) {
            boolean paired = walk.hasLeft() && walk.hasRight();
            int fields = paired ? differences(walk, comparison) : 0;
            if (paired && fields == 0) {
                unchanged += 1 + walk.skipUnchanged();
            } else {
                long leftIndex = walk.hasLeft() ? walk.left().index() : NONE;
                goOn = sink.accept(leftIndex, walk.hasRight() ? walk.right().index() : NONE, fields);
            }
        }
        return new Totals(unchanged, comparison.undecidedCount());
    }

    private static int differences(PairedWalk walk, PairComparison comparison) throws FormatException {
        EntryCursor was = walk.left();
        EntryCursor now = walk.right();
        int outsideEntries = (comparison.contentsDiffer(was, now) ? bit(Field.DIGEST) : 0)
                | (comparison.ownersDiffer(was.index(), now.index()) ? bit(Field.OWNER) : 0);
        if (walk.areIdentical()) {
            return outsideEntries;
        }
        return outsideEntries
                | (was.modeBits() != now.modeBits() ? bit(Field.MODE) : 0)
                | (was.sizeBytes() != now.sizeBytes() ? bit(Field.SIZE) : 0)
                | (SameTime.isExact(was, now) ? 0 : bit(Field.TIME));
    }

    @SuppressWarnings("EnumOrdinal") // The bits never leave this class.
    private static int bit(Field field) {
        return 1 << field.ordinal();
    }

    /** Collects each kind's changes first. A key is the left index, and a value the fields' bits above the right. */
    private Totals compareByKind(Sink sink) throws IOException {
        try (PairList removed = new PairList();
                PairList added = new PairList();
                PairList changed = new PairList();
                PairList moved = new PairList()) {
            Sink collector = (leftIndex, rightIndex, fields) -> {
                PairList list = rightIndex == NONE ? removed : leftIndex == NONE ? added : changed;
                list.add(leftIndex, rightIndex | (long) fields << 32);
                return true;
            };
            Totals totals = SnapshotChecks.verifyChecksumsDuring(List.of(left, right), () -> compare(collector));
            if (moves) {
                long pending = MoveDetector.extract(left, right, removed, added, moved);
                totals = new Totals(totals.unchangedCount(), totals.undecidedCount() + pending);
            }
            for (PairList list : List.of(removed, added, changed, moved)) {
                for (long at = 0; at < list.size(); at++) {
                    long value = list.value(at);
                    boolean goOn = value == NONE
                            ? sink.accept(list.key(at), NONE, 0)
                            : sink.accept(list.key(at), value & 0xFFFF_FFFFL, (int) (value >>> 32));
                    if (!goOn) {
                        return totals;
                    }
                }
            }
            return totals;
        }
    }

    private Change change(long leftIndex, long rightIndex, int bits) throws SnapshotFormatException {
        Kind kind;
        if (leftIndex == NONE || rightIndex == NONE) {
            kind = leftIndex == NONE ? Kind.ADDED : Kind.REMOVED;
        } else {
            kind = bits == 0 ? Kind.MOVED : Kind.CHANGED;
        }
        Optional<Entry> was = read(leftEntry, leftIndex);
        Optional<Entry> now = read(rightEntry, rightIndex);
        Optional<Owner> wasOwner = was.isPresent() ? ownerAt(leftEntry) : Optional.empty();
        Optional<Owner> nowOwner = now.isPresent() ? ownerAt(rightEntry) : Optional.empty();
        Set<Field> fields = EnumSet.allOf(Field.class);
        fields.removeIf(field -> (bits & bit(field)) == 0);
        if (kind == Kind.MOVED && wasOwner.isPresent() && nowOwner.isPresent() && !wasOwner.equals(nowOwner)) {
            fields.add(Field.OWNER);
        }
        return new Change(kind, was, now, Collections.unmodifiableSet(fields), wasOwner, nowOwner);
    }

    private Optional<Owner> ownerAt(EntryCursor entry) {
        return owners && entry.hasDetails()
                ? Optional.of(
                        new Owner(entry.details().ownerId(), entry.details().groupId()))
                : Optional.empty();
    }

    private static Optional<Entry> read(EntryCursor cursor, long index) throws SnapshotFormatException {
        if (index == NONE) {
            return Optional.empty();
        }
        cursor.moveTo(index);
        return Optional.of(cursor.entry());
    }
}
