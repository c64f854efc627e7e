package dev.cairn.dbfile.internal.match;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A pattern with {@code * ? [a-z] [^a] \x}, matched against the whole of some bytes, a character at a time. No wildcard
 * matches a slash. A glob that ignores case also ignores whether accents are composed. Safe for many threads.
 */
public final class Glob {
    @SuppressWarnings("UnnecessaryLambda") // STAR is a marker that is compared by identity, so it must be one object.
    private static final IntPredicate STAR = _ -> false;

    private final String source;
    private final boolean ignoreCase;
    private final IntPredicate[] parts;

    /** The plain ASCII that every match ends with, to reject most names without decoding them. */
    private final byte[] ending;

    /** The fast matcher for ASCII text, or null if the pattern is too long for one. */
    private final @Nullable AsciiGlob automaton;

    private final RequiredText requiredText;

    /** Throws {@link IllegalArgumentException} for bad syntax. */
    public Glob(String source, boolean ignoreCase) {
        this.source = source;
        this.ignoreCase = ignoreCase;
        List<IntPredicate> parsed = new ArrayList<>();
        ByteArrayOutputStream literal = new ByteArrayOutputStream();
        LiteralRuns runs = new LiteralRuns();
        runs.addCharacter('/');
        String pattern = ignoreCase ? UnicodeForms.composedGlob(source) : source;
        for (PrimitiveIterator.OfInt in = pattern.codePoints().iterator(); in.hasNext(); ) {
            int c = in.nextInt();
            boolean wildcard = c == '*' || c == '?' || c == '[';
            int plain = c == '\\' ? next(in) : c;
            parsed.add(
                    switch (c) {
                        case '*' -> STAR;
                        case '?' -> character -> character != '/';
                        case '[' -> characterClass(in);
                        default -> range(plain, plain);
                    });
            if (wildcard) {
                runs.endRun();
            } else {
                runs.addCharacter(plain);
            }
            if (wildcard || plain >= 0x80 || (ignoreCase && hasOtherSpellings(plain))) {
                literal.reset();
            } else {
                literal.write(plain);
            }
        }
        this.parts = parsed.toArray(IntPredicate[]::new);
        this.ending = literal.toByteArray();
        this.automaton = automatonFor(parts);
        runs.addCharacter('/');
        this.requiredText = runs.finish();
    }

    @SuppressWarnings("ReferenceEquality") // STAR is a marker.
    private static @Nullable AsciiGlob automatonFor(IntPredicate[] parts) {
        List<IntPredicate> singles = new ArrayList<>();
        long stars = 0;
        for (IntPredicate part : parts) {
            if (part == STAR) {
                stars |= 1L << singles.size();
            } else {
                singles.add(part);
            }
        }
        return singles.size() <= AsciiGlob.MAX_PARTS ? new AsciiGlob(singles, stars) : null;
    }

    public RequiredText requiredText() {
        return requiredText;
    }

    /** Whether other characters match this one without case. Two Greek marks compose to {@code ;} and {@code `}. */
    private static boolean hasOtherSpellings(int ascii) {
        return Character.isLetter(ascii) || ascii == ';' || ascii == '`';
    }

    private IntPredicate characterClass(PrimitiveIterator.OfInt in) {
        int c = next(in);
        boolean negated = c == '^';
        List<IntPredicate> ranges = new ArrayList<>();
        for (c = negated ? next(in) : c; c != ']' || ranges.isEmpty(); ) {
            int low = bound(c, in);
            int high = low;
            c = next(in);
            if (c == '-') {
                high = bound(next(in), in);
                c = next(in);
            }
            ranges.add(range(low, high));
        }
        IntPredicate[] members = ranges.toArray(IntPredicate[]::new);
        return character -> character != '/' && anyMatches(members, character) != negated;
    }

    private int bound(int c, PrimitiveIterator.OfInt in) {
        if (c == '-' || c == ']') {
            throw new IllegalArgumentException("bad pattern '" + source + "': write \\" + (char) c + " in a class");
        }
        return c == '\\' ? next(in) : c;
    }

    private int next(PrimitiveIterator.OfInt in) {
        if (!in.hasNext()) {
            throw new IllegalArgumentException("bad pattern '" + source + "': it ends too early");
        }
        return in.nextInt();
    }

    private IntPredicate range(int low, int high) {
        if (!ignoreCase) {
            return c -> c >= low && c <= high;
        }
        if (low == high) {
            int folded = fold(low);
            return c -> fold(c) == folded;
        }
        return c -> isIn(c, low, high) || isIn(fold(c), low, high) || isIn(Character.toUpperCase(c), low, high);
    }

    private static int fold(int c) {
        return Character.toLowerCase(Character.toUpperCase(c));
    }

    private static boolean isIn(int c, int low, int high) {
        return c >= low && c <= high;
    }

    private static boolean anyMatches(IntPredicate[] members, int character) {
        for (IntPredicate member : members) {
            if (member.test(character)) {
                return true;
            }
        }
        return false;
    }

    /** Whether the text has the pattern's literal ending. If not, it cannot match, wherever the match starts. */
    public boolean mayEndAt(byte[] text, int to) {
        return to >= ending.length && Arrays.equals(text, to - ending.length, to, ending, 0, ending.length);
    }

    /** Whether the whole range matches. */
    public boolean matches(byte[] text, int from, int to) {
        AsciiGlob.Verdict verdict = automaton == null ? null : automaton.judge(text, from, to);
        if (verdict == AsciiGlob.Verdict.MATCH || verdict == AsciiGlob.Verdict.NO_MATCH) {
            return verdict == AsciiGlob.Verdict.MATCH;
        }
        if (matchesAsSpelled(text, from, to)) {
            return true;
        }
        if (!ignoreCase || UnicodeForms.isAscii(text, from, to)) {
            return false;
        }
        byte[] composed = UnicodeForms.composed(text, from, to);
        return matchesAsSpelled(composed, 0, composed.length);
    }

    /** On a mismatch only the latest star widens, since an earlier one could gain nothing. That bounds the time. */
    @SuppressWarnings("ReferenceEquality") // STAR is a marker.
    private boolean matchesAsSpelled(byte[] text, int from, int to) {
        int part = 0;
        int partAfterStar = -1;
        int starEnd = from;
        for (int at = from; at < to || part < parts.length; ) {
            if (part < parts.length && parts[part] == STAR) {
                partAfterStar = ++part;
                starEnd = at;
            } else if (at < to && part < parts.length && parts[part].test(characterAt(text, at, to))) {
                at += Utf8.length(Utf8.codePointAt(text, at, to));
                part++;
            } else if (partAfterStar >= 0 && starEnd < to && text[starEnd] != '/') {
                starEnd += Utf8.length(Utf8.codePointAt(text, starEnd, to));
                at = starEnd;
                part = partAfterStar;
            } else {
                return false;
            }
        }
        return true;
    }

    /** A byte that is not UTF-8 reads as it does in a path's string form, so that a pattern can name it. */
    private static int characterAt(byte[] text, int at, int to) {
        int codePoint = Utf8.codePointAt(text, at, to);
        return codePoint == Utf8.INVALID ? 0xDC00 | (text[at] & 0xFF) : codePoint;
    }
}
