package dev.cairn.dbfile.internal.search;

import dev.cairn.dbfile.internal.match.RequiredText;
import dev.cairn.dbfile.internal.search.Slots.Family;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;

/** Rules out blocks that cannot hold a match. It may keep others too, but never drops a match. Immutable. */
public final class BlockFilter {
    public static final BlockFilter ALL = new BlockFilter(false, (_, _) -> {});

    /** A key has this many hex digits of an ID or a digest. */
    private static final int KEY_DIGITS = 4;

    interface Step {
        /** Clears the blocks that it rules out. A page may be damaged, so it clears a bit only when certain. */
        void narrow(BitSet candidates, IndexedSegment segment) throws DamagedIndexException;
    }

    /** Whether the filter reads a summary for each candidate block, and so should run after the cheaper filters. */
    private final boolean readsSummaries;

    private final Step step;

    private BlockFilter(boolean readsSummaries, Step step) {
        this.readsSummaries = readsSummaries;
        this.step = step;
    }

    void narrow(BitSet candidates, IndexedSegment segment) throws DamagedIndexException {
        if (!candidates.isEmpty()) {
            step.narrow(candidates, segment);
        }
    }

    public static BlockFilter allOf(List<BlockFilter> filters) {
        List<BlockFilter> ordered = new ArrayList<>();
        for (BlockFilter filter : filters) {
            if (filter != ALL) {
                ordered.add(filter.readsSummaries ? ordered.size() : 0, filter);
            }
        }
        if (ordered.size() <= 1) {
            return ordered.isEmpty() ? ALL : ordered.getFirst();
        }
        return new BlockFilter(ordered.getLast().readsSummaries, (candidates, segment) -> {
            for (BlockFilter filter : ordered) {
                filter.narrow(candidates, segment);
            }
        });
    }

    public static BlockFilter anyOf(List<BlockFilter> filters) {
        if (filters.contains(ALL)) {
            return ALL;
        }
        List<BlockFilter> choices = List.copyOf(filters);
        return new BlockFilter(choices.stream().anyMatch(filter -> filter.readsSummaries), (candidates, segment) -> {
            BitSet kept = new BitSet();
            for (BlockFilter choice : choices) {
                BitSet undecided = (BitSet) candidates.clone();
                undecided.andNot(kept);
                choice.narrow(undecided, segment);
                kept.or(undecided);
            }
            candidates.and(kept);
        });
    }

    /** Keeps the blocks whose summary passes a test. */
    public static BlockFilter summaries(Predicate<BlockSummary> mayMatch) {
        return new BlockFilter(true, (candidates, segment) -> {
            for (int block = candidates.nextSetBit(0); block >= 0; block = candidates.nextSetBit(block + 1)) {
                if (!mayMatch.test(segment.summary(block))) {
                    candidates.clear(block);
                }
            }
        });
    }

    /** Keeps the blocks in which a last name may have the text. */
    public static BlockFilter nameWith(RequiredText required) {
        return text(required, false);
    }

    /** Keeps the blocks in which a path may have the text. */
    public static BlockFilter pathWith(RequiredText required) {
        return text(required, true);
    }

    private static BlockFilter text(RequiredText required, boolean wholePath) {
        if (required instanceof RequiredText.AllOf(List<RequiredText> parts)) {
            return allOf(parts.stream().map(part -> text(part, wholePath)).toList());
        }
        if (required instanceof RequiredText.AnyOf(List<RequiredText> choices)) {
            return anyOf(choices.stream().map(choice -> text(choice, wholePath)).toList());
        }
        TrigramStep trigrams = new TrigramStep(((RequiredText.Literal) required).text(), wholePath);
        return trigrams.isEmpty() ? ALL : new BlockFilter(false, trigrams);
    }

    /** Keeps the blocks in which an ID may begin with some hex digits. */
    public static BlockFilter idPrefix(int[] digits) {
        if (digits.length < KEY_DIGITS) {
            return ALL;
        }
        int key = key(digits, 0);
        return new BlockFilter(false, (candidates, segment) -> candidates.and(segment.list(Family.ID_START, key)));
    }

    /** Keeps the blocks in which a digest may begin with some hex digits. */
    public static BlockFilter digestPrefix(int[] digits) {
        return new BlockFilter(digits.length < KEY_DIGITS, (candidates, segment) -> {
            if (segment.hasCurrentDigests()) {
                narrowByDigest(candidates, segment, digits);
            }
        });
    }

    private static void narrowByDigest(BitSet candidates, IndexedSegment segment, int[] digits)
            throws DamagedIndexException {
        // Too few digits narrow nothing, but the digests must still be compared with what was indexed.
        BitSet listed = (BitSet) candidates.clone();
        if (digits.length >= KEY_DIGITS) {
            listed.and(segment.list(Family.DIGEST_START, key(digits, 0)));
        }
        if (digits.length >= 2 * KEY_DIGITS) {
            listed.and(segment.list(Family.DIGEST_SEQUEL, key(digits, KEY_DIGITS)));
        }
        if (segment.vouchesForDigests(listed)) {
            listed.or(segment.list(Slots.UNSOUND_DIGESTS));
            candidates.and(listed);
        }
    }

    private static int key(int[] digits, int from) {
        int key = 0;
        for (int i = 0; i < KEY_DIGITS; i++) {
            key = key << 4 | digits[from + i];
        }
        return key << Short.SIZE;
    }
}
