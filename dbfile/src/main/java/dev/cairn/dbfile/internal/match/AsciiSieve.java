package dev.cairn.dbfile.internal.match;

import dev.cairn.dbfile.internal.match.RegexOutline.Choice;
import dev.cairn.dbfile.internal.match.RegexOutline.OneOf;
import dev.cairn.dbfile.internal.match.RegexOutline.Repeat;
import dev.cairn.dbfile.internal.match.RegexOutline.Sequence;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Quickly rules out most paths that do not match a regular expression, so that the engine need not run on them. It
 * takes a few <i>runs</i> of adjacent characters, one of which every match must have, and looks for all at once: each
 * bit of its state stands for a place in a run.
 */
final class AsciiSieve {
    static final int CHARACTERS = 128;

    private static final int MAX_RUNS = 16;

    /** The last place is a run of its own, of any one byte beyond ASCII, so such a path is never ruled out. */
    private static final long BEYOND_ASCII = Long.MIN_VALUE;

    /** For each byte, the places that it may stand at. */
    private final long[] places = new long[256];

    private final long firstPlaces;
    private final long lastPlaces;

    /** @param asciiMatching gives the ASCII characters that an expression for one character may match */
    AsciiSieve(RegexOutline outline, Function<String, BitSet> asciiMatching) {
        List<List<BitSet>> runs = new RunFinder(asciiMatching).bestRuns(outline);
        long firsts = 0;
        long lasts = 0;
        int place = 0;
        for (List<BitSet> run : runs) {
            firsts |= 1L << place;
            for (BitSet allowed : run.subList(0, Math.min(run.size(), (Long.SIZE - 1) / runs.size()))) {
                long bit = 1L << place++;
                allowed.stream().forEach(ascii -> places[ascii] |= bit);
            }
            lasts |= 1L << (place - 1);
        }
        Arrays.fill(places, CHARACTERS, places.length, BEYOND_ASCII);
        this.firstPlaces = firsts | BEYOND_ASCII;
        this.lastPlaces = lasts | BEYOND_ASCII;
    }

    boolean rulesOut(byte[] path, int length) {
        if (lastPlaces == BEYOND_ASCII) {
            return false;
        }
        long state = 0;
        long reached = 0;
        // Most paths are read to their end anyway, and a loop without exits reads them faster.
        for (int at = 0; at < length; at++) {
            state = (state << 1 | firstPlaces) & places[path[at] & 0xFF];
            reached |= state;
        }
        return (reached & lastPlaces) == 0;
    }

    private static final class RunFinder {
        private static final List<List<BitSet>> NONE = List.of();

        private final Function<String, BitSet> asciiMatching;
        private final Map<String, BitSet> known = new HashMap<>();

        RunFinder(Function<String, BitSet> asciiMatching) {
            this.asciiMatching = asciiMatching;
        }

        /** The rarest runs of which a match must have one, or none if nothing is certain. */
        List<List<BitSet>> bestRuns(RegexOutline outline) {
            return switch (outline) {
                case OneOf character -> List.of(List.of(allowedBy(character)));
                case Repeat repeat -> bestRuns(repeat.part());
                case Sequence sequence -> bestOfSequence(sequence.parts());
                case Choice choice -> oneForEach(choice.choices());
                default -> NONE;
            };
        }

        private List<List<BitSet>> bestOfSequence(List<RegexOutline> parts) {
            List<List<List<BitSet>>> candidates = new ArrayList<>();
            List<BitSet> run = new ArrayList<>();
            for (RegexOutline part : parts) {
                if (part instanceof OneOf character) {
                    run.add(allowedBy(character));
                    continue;
                }
                List<BitSet> repeats = part instanceof Repeat(OneOf character, int atLeast)
                        ? Collections.nCopies(Math.min(atLeast, Long.SIZE), allowedBy(character))
                        : List.of();
                run.addAll(repeats);
                candidates.add(run.isEmpty() ? NONE : List.of(run));
                candidates.add(bestRuns(part));
                run = new ArrayList<>(repeats);
            }
            candidates.add(run.isEmpty() ? NONE : List.of(run));
            return Collections.min(candidates, Comparator.comparingDouble(RunFinder::chance));
        }

        private List<List<BitSet>> oneForEach(List<RegexOutline> choices) {
            List<List<BitSet>> runs = new ArrayList<>();
            for (RegexOutline choice : choices) {
                List<List<BitSet>> own = bestRuns(choice);
                runs.addAll(own);
                if (own.isEmpty() || runs.size() > MAX_RUNS) {
                    return NONE;
                }
            }
            return runs;
        }

        /** How likely one of the runs is to begin at a given place in random text. */
        private static double chance(List<List<BitSet>> runs) {
            double sum = runs.isEmpty() ? Double.MAX_VALUE : 0;
            for (List<BitSet> run : runs) {
                double product = 1;
                for (BitSet allowed : run) {
                    product *= (double) allowed.cardinality() / CHARACTERS;
                }
                sum += product;
            }
            return sum;
        }

        private BitSet allowedBy(OneOf character) {
            return known.computeIfAbsent(character.syntax(), asciiMatching);
        }
    }
}
