package dev.cairn.dbfile.internal.search;

import dev.cairn.dbfile.internal.search.Slots.Family;
import java.util.Arrays;
import java.util.BitSet;

/** Keeps the blocks that have the trigrams of a literal text. */
final class TrigramStep implements BlockFilter.Step {
    /** This many trigrams leave almost no false candidates, even among hexadecimal names. */
    private static final int MAX_TRIGRAMS = 48;

    private static final int TRIGRAM_BYTES = 3;

    private final int[] keys;
    private final boolean wholePath;

    TrigramStep(String literal, boolean wholePath) {
        FoldedText folded = FoldedText.of(literal);
        int[] chosen = new int[MAX_TRIGRAMS];
        int count = 0;
        // Trigrams that do not overlap come first, since each tells more than one that overlaps. They are taken from
        // the end, where paths differ most.
        for (int shift = 1; shift <= TRIGRAM_BYTES; shift++) {
            for (int at = folded.trigramCount() - shift; at >= 0 && count < MAX_TRIGRAMS; at -= TRIGRAM_BYTES) {
                if (folded.isWithinOneName(at)) {
                    chosen[count++] = folded.key(at);
                }
            }
        }
        this.keys = Arrays.copyOf(chosen, count);
        this.wholePath = wholePath;
    }

    boolean isEmpty() {
        return keys.length == 0;
    }

    @Override
    public void narrow(BitSet candidates, IndexedSegment segment) throws DamagedIndexException {
        BitSet unknown = segment.differentlyFolded();
        for (int i = 0; i < keys.length && !candidates.isEmpty(); i++) {
            BitSet having = segment.list(Family.NAME_TRIGRAM, keys[i]);
            if (wholePath) {
                having.or(segment.list(Family.DIRECTORY_TRIGRAM, keys[i]));
            }
            having.or(unknown);
            candidates.and(having);
        }
    }
}
