package dev.cairn.dbfile.internal.usage;

import static dev.cairn.core.internal.bytes.Hashing.GOLDEN;

import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.SaturatingMath;
import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.PairList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tallies regular files by a key. Most trees have few groups, but one of dated logs has millions. So a small cache sums
 * the common keys, and whatever falls out of it is sorted off the heap and summed at the end.
 */
public final class GroupSums implements AutoCloseable {
    private static final int SLOT_BITS = 15;
    private static final int CHUNK = 4096;

    private final List<MeasuredTree> trees;
    private final GroupKey key;
    private final long[] cachedWords = new long[1 << SLOT_BITS];
    private final @Nullable Tally[] cached = new Tally[1 << SLOT_BITS];
    private final TallyList parts = new TallyList();
    private final PairList partsByKey = new PairList();
    private final Tally scratch = new Tally();

    /** Takes the present tree, and then the earlier one if there is one. */
    public GroupSums(List<MeasuredTree> trees, GroupKey key) {
        this.trees = trees;
        this.key = key;
    }

    /** Offers every group; with an earlier tree, only those that have changed. */
    public void offer(Leaders leaders) throws FormatException {
        for (int side = 0; side < trees.size(); side++) {
            MeasuredTree tree = trees.get(side);
            for (long chunk = tree.from(); chunk < tree.to(); chunk += CHUNK) {
                addFiles(side, chunk, Math.min(chunk + CHUNK, tree.to()));
            }
        }
        for (int slot = 0; slot < cached.length; slot++) {
            Tally part = cached[slot];
            if (part != null) {
                partsByKey.add(cachedWords[slot], parts.add(part));
            }
        }
        GroupSort.sort(partsByKey, key.wordCount(), this::wordOfPart);
        for (long from = 0, to; from < partsByKey.size(); from = to) {
            to = GroupSort.groupEnd(partsByKey, from);
            Tally group = sumOfParts(from, to);
            if (group.magnitude() > 0 || trees.size() == 1) {
                leaders.offer(group);
            }
        }
    }

    public byte[] nameOf(Tally offered) throws FormatException {
        return key.name(trees.get(offered.side), offered.position);
    }

    private void addFiles(int side, long from, long to) throws FormatException {
        MeasuredTree tree = trees.get(side);
        for (long position = from; position < to; position++) {
            if (!tree.isCountedFile(position)) {
                continue;
            }
            long word = key.word(tree, position, 0);
            boolean fitsCache = GroupSort.isLast(word, 0, key.wordCount());
            Tally part = fitsCache ? cachedPart(word, side, position) : restart(scratch, side, position);
            if (side == 0) {
                part.bytes = SaturatingMath.sum(part.bytes, tree.bytesAt(position));
                part.entryCount++;
            } else {
                part.earlierBytes = SaturatingMath.sum(part.earlierBytes, tree.bytesAt(position));
            }
            if (!fitsCache) {
                partsByKey.add(word, parts.add(part));
            }
        }
    }

    private Tally cachedPart(long word, int side, long position) {
        // A short extension fills only the upper bytes, which multiplication mixes poorly, so they are folded down.
        int slot = (int) (((word ^ word >>> Integer.SIZE) * GOLDEN) >>> (Long.SIZE - SLOT_BITS));
        Tally part = cached[slot];
        if (part != null && cachedWords[slot] == word) {
            return part;
        }
        if (part == null) {
            part = new Tally();
            cached[slot] = part;
        } else {
            partsByKey.add(cachedWords[slot], parts.add(part));
        }
        cachedWords[slot] = word;
        return restart(part, side, position);
    }

    private static Tally restart(Tally part, int side, long position) {
        part.side = side;
        part.position = position;
        part.bytes = 0;
        part.earlierBytes = 0;
        part.entryCount = 0;
        return part;
    }

    private Tally sumOfParts(long from, long to) {
        Tally sum = parts.get(partsByKey.value(from), new Tally());
        for (long at = from + 1; at < to; at++) {
            Tally part = parts.get(partsByKey.value(at), scratch);
            sum.bytes = SaturatingMath.sum(sum.bytes, part.bytes);
            sum.earlierBytes = SaturatingMath.sum(sum.earlierBytes, part.earlierBytes);
            sum.entryCount += part.entryCount;
        }
        return sum;
    }

    private long wordOfPart(long partNumber, int depth) throws FormatException {
        Tally part = parts.get(partNumber, scratch);
        return key.word(trees.get(part.side), part.position, depth);
    }

    @Override
    public void close() {
        parts.close();
        partsByKey.close();
    }
}
