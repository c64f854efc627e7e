package dev.cairn.dbfile.internal.match;

import java.util.List;
import java.util.function.IntPredicate;

/**
 * A short glob as an automaton that reads ASCII a byte at a time, and never backtracks. Bit {@code n} of its state says
 * that the text so far can match the pattern up to the {@code n}th part that is not a star.
 */
final class AsciiGlob {
    static final int MAX_PARTS = Long.SIZE - 1;

    enum Verdict {
        MATCH,
        NO_MATCH,
        NOT_ASCII
    }

    private static final int ASCII = 128;

    /** For each character, the states that it moves on by one. */
    private final long[] advanced = new long[ASCII];

    /** For each character, the states in which a star takes it. */
    private final long[] kept = new long[ASCII];

    private final long accepting;

    /** Each part matches one character. Bit {@code n} of {@code stars} is set if a star follows {@code n} parts. */
    AsciiGlob(List<IntPredicate> parts, long stars) {
        for (int character = 0; character < ASCII; character++) {
            for (int part = 0; part < parts.size(); part++) {
                advanced[character] |= parts.get(part).test(character) ? 1L << part : 0;
            }
            kept[character] = character == '/' ? 0 : stars;
        }
        accepting = 1L << parts.size();
    }

    Verdict judge(byte[] text, int from, int to) {
        long state = 1;
        int allBits = 0;
        for (int at = from; at < to; at++) {
            int character = text[at] & (ASCII - 1);
            allBits |= text[at];
            state = (state & advanced[character]) << 1 | (state & kept[character]);
        }
        if (allBits < 0) {
            return Verdict.NOT_ASCII;
        }
        return (state & accepting) != 0 ? Verdict.MATCH : Verdict.NO_MATCH;
    }
}
