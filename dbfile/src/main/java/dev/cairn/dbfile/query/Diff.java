package dev.cairn.dbfile.query;

import dev.cairn.dbfile.Entry;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.checks.SnapshotChecks;
import dev.cairn.dbfile.internal.compare.PairedWalk;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.sort.PairList;
import dev.cairn.dbfile.query.Change.Field;
import dev.cairn.dbfile.query.Change.Kind;
import java.io.IOException;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The differences between two snapshots, which may differ in their order of entries, time zone and hash algorithm. Each
 * method reads both files side by side, and verifies their checksums before it visits anything.
 *
 * {@snippet :
 * List<BytePath> removed = new ArrayList<>();
 * try (Snapshot before = Snapshot.open(file);
 *         Snapshot now = TreeScanner.builder().build().capture(root)) {
 *     Diff.inWalkOrder(before, now, change -> {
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

    /** The bit for another owner or group, above those of the fields. */
    private static final int OWNER_BIT = 1 << 16;

    private final Snapshot left;
    private final Snapshot right;
    private final EntryCursor leftEntry;
    private final EntryCursor rightEntry;
    private final boolean withOwners;

    /**
     * What a comparison found besides changes. If the visitor stopped it, the counts may be partial.
     *
     * @param unchangedCount the number of paths with no known difference
     * @param undecidedCount the number of files that a pending or damaged digest kept from being compared, or from
     *     being paired as a move
     */
    public record Totals(long unchangedCount, long undecidedCount) {}

    private interface Sink {
        boolean accept(long leftIndex, long rightIndex, int fields) throws IOException;
    }

    private Diff(Snapshot left, Snapshot right, boolean withOwners) {
        this.withOwners = withOwners;
        this.left = left;
        this.right = right;
        this.leftEntry = left.cursor();
        this.rightEntry = right.cursor();
    }

    /**
     * Visits each change as it is found, in walk order, without keeping any in memory.
     *
     * @param left the earlier state: what only it has counts as removed
     * @param right the later state: what only it has counts as added
     * @throws SnapshotFormatException if a snapshot is damaged
     */
    public static Totals inWalkOrder(Snapshot left, Snapshot right, Visitor<Change> visitor) throws IOException {
        SnapshotChecks.verifyChecksumsOnce(List.of(left, right));
        Diff diff = new Diff(left, right, false);
        return diff.compare(
                (leftIndex, rightIndex, fields) -> visitor.visit(diff.change(leftIndex, rightIndex, fields)));
    }

    /**
     * Visits the removed entries, then the added, then the changed, each in walk order. It first collects them all, off
     * the heap.
     *
     * @param left the earlier state: what only it has counts as removed
     * @param right the later state: what only it has counts as added
     * @throws SnapshotFormatException if a snapshot is damaged
     */
    public static Totals byKind(Snapshot left, Snapshot right, Visitor<Change> visitor) throws IOException {
        return new Diff(left, right, false).visitByKind(false, visitor);
    }

    /**
     * Visits the removed entries, then the added, then the changed, and last the moved. A move pairs a removed file
     * with an added one of equal content; no file is in two pairs. It first collects all changes, off the heap.
     *
     * @param left the earlier state: what only it has counts as removed
     * @param right the later state: what only it has counts as added
     * @throws IllegalArgumentException unless both snapshots have digests of one algorithm
     * @throws SnapshotFormatException if a snapshot is damaged
     */
    public static Totals byKindWithMoves(Snapshot left, Snapshot right, Visitor<Change> visitor) throws IOException {
        SnapshotChecks.requireComparableDigests(List.of(left, right));
        return new Diff(left, right, false).visitByKind(true, visitor);
    }

    /**
     * Visits the removed entries, then the added, then the changed, and last any moved, each with its owners. An entry
     * also counts as changed if it has another owner or group, provided that both snapshots have a
     * {@linkplain Snapshot#companion companion file} that knows it.
     *
     * @param left the earlier state: what only it has counts as removed
     * @param right the later state: what only it has counts as added
     * @param findMoves whether to pair removed and added files of equal content, as {@link #byKindWithMoves} does
     * @throws IllegalArgumentException if moves are to be found, unless both snapshots have digests of one algorithm
     * @throws SnapshotFormatException if a snapshot is damaged
     */
    public static Totals byKindWithOwners(
            Snapshot left, Snapshot right, boolean findMoves, Visitor<OwnedChange> visitor) throws IOException {
        if (findMoves) {
            SnapshotChecks.requireComparableDigests(List.of(left, right));
        }
        Diff diff = new Diff(left, right, true);
        return diff.visitByKind(
                findMoves,
                change -> visitor.visit(new OwnedChange(
                        change, owner(diff.leftEntry, change.left()), owner(diff.rightEntry, change.right()))));
    }

    private static Optional<OwnedChange.Owner> owner(EntryCursor cursor, Optional<Entry> entry)
            throws SnapshotFormatException {
        if (entry.isEmpty()) {
            return Optional.empty();
        }
        cursor.moveTo(entry.get().index());
        return cursor.hasDetails()
                ? Optional.of(new OwnedChange.Owner(
                        cursor.details().ownerId(), cursor.details().groupId()))
                : Optional.empty();
    }

    private Totals compare(Sink sink) throws IOException {
        ContentComparison content = new ContentComparison(left, right, withOwners);
        PairedWalk walk = new PairedWalk(left, right, withOwners);
        long unchanged = 0;
        for (boolean goOn = true; goOn && walk.next(); ) {
            boolean paired = walk.hasLeft() && walk.hasRight();
            int fields = paired ? differences(walk, content) : 0;
            if (paired && fields == 0) {
                unchanged += 1 + walk.skipUnchanged();
            } else {
                long leftIndex = walk.hasLeft() ? walk.left().index() : NONE;
                goOn = sink.accept(leftIndex, walk.hasRight() ? walk.right().index() : NONE, fields);
            }
        }
        return new Totals(unchanged, content.undecidedCount());
    }

    private static int differences(PairedWalk walk, ContentComparison content) throws FormatException {
        int digest = content.differ(walk.left(), walk.right()) ? bit(Field.DIGEST) : 0;
        int owner =
                content.details().ownersDiffer(walk.left().index(), walk.right().index()) ? OWNER_BIT : 0;
        if (walk.areIdentical()) {
            return digest | owner;
        }
        return (walk.left().modeBits() != walk.right().modeBits() ? bit(Field.MODE) : 0)
                | (walk.left().sizeBytes() != walk.right().sizeBytes() ? bit(Field.SIZE) : 0)
                | (walk.haveSameTime() ? 0 : bit(Field.TIME))
                | digest
                | owner;
    }

    @SuppressWarnings("EnumOrdinal") // The bits never leave this class.
    private static int bit(Field field) {
        return 1 << field.ordinal();
    }

    /**
     * Collects the changes in a list for each kind, then visits them. A pair's key is the left index. Its value is the
     * right index, with the bits of the changed fields in the high half.
     */
    private Totals visitByKind(boolean findMoves, Visitor<Change> visitor) throws IOException {
        try (PairList removed = new PairList();
                PairList added = new PairList();
                PairList changed = new PairList();
                PairList moved = new PairList()) {
            Sink sink = (leftIndex, rightIndex, fields) -> {
                PairList list = rightIndex == NONE ? removed : leftIndex == NONE ? added : changed;
                list.add(leftIndex, rightIndex | (long) fields << 32);
                return true;
            };
            Totals totals = SnapshotChecks.verifyChecksumsDuring(List.of(left, right), () -> compare(sink));
            if (findMoves) {
                long pending = MoveDetector.extract(left, right, removed, added, moved);
                totals = new Totals(totals.unchangedCount(), totals.undecidedCount() + pending);
            }
            for (PairList list : List.of(removed, added, changed, moved)) {
                for (long at = 0; at < list.size(); at++) {
                    long value = list.value(at);
                    Change change = value == NONE
                            ? change(list.key(at), NONE, 0)
                            : change(list.key(at), value & 0xFFFF_FFFFL, (int) (value >>> 32));
                    if (!visitor.visit(change)) {
                        return totals;
                    }
                }
            }
            return totals;
        }
    }

    private Change change(long leftIndex, long rightIndex, int bits) throws SnapshotFormatException {
        Set<Field> fields = EnumSet.allOf(Field.class);
        fields.removeIf(field -> (bits & bit(field)) == 0);
        Kind kind;
        if (leftIndex == NONE || rightIndex == NONE) {
            kind = leftIndex == NONE ? Kind.ADDED : Kind.REMOVED;
        } else {
            kind = bits == 0 ? Kind.MOVED : Kind.CHANGED;
        }
        return new Change(
                kind, read(leftEntry, leftIndex), read(rightEntry, rightIndex), Collections.unmodifiableSet(fields));
    }

    private static Optional<Entry> read(EntryCursor cursor, long index) throws SnapshotFormatException {
        if (index == NONE) {
            return Optional.empty();
        }
        cursor.moveTo(index);
        return Optional.of(cursor.entry());
    }
}
