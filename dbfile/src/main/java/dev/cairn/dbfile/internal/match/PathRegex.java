package dev.cairn.dbfile.internal.match;

import java.util.BitSet;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;
import org.safere.Pattern;
import org.safere.Utf8Input;

/** A regular expression in RE2 syntax, searched for in the bytes of a path in linear time. Safe for many threads. */
public final class PathRegex {
    /** Making a sieve takes milliseconds, which only a long search wins back. */
    private static final int PATHS_BEFORE_SIEVE = 20_000;

    private static final int FLAGS = Pattern.UNIX_LINES | Pattern.UNICODE_CASE;

    private final Pattern pattern;
    private final RegexOutline outline;
    private final boolean mayIgnoreCase;

    // Threads may lose each other's counts, or each make a sieve. Neither changes a result.
    private int pathsSeen;
    private volatile @Nullable AsciiSieve sieve;

    /** Throws {@link IllegalArgumentException}, with a message of one line, for bad syntax. */
    public PathRegex(String expression, boolean ignoreCase) {
        try {
            String translated = Re2Syntax.toJava(expression);
            pattern = Pattern.compile(translated, FLAGS | (ignoreCase ? Pattern.CASE_INSENSITIVE : 0));
            outline = RegexOutliner.outline(translated);
            // Plain letters are translated to hex, so an "i" is the flag, or at worst part of a script's name.
            mayIgnoreCase = ignoreCase || translated.contains("i");
        } catch (PatternSyntaxException bad) {
            throw new IllegalArgumentException(
                    "bad regular expression '" + expression + "': " + bad.getDescription(), bad);
        }
    }

    public RequiredText requiredText() {
        return LiteralRuns.of(outline);
    }

    public boolean isFoundIn(byte[] path, int length) {
        AsciiSieve known = sieve;
        if (known != null && known.rulesOut(path, length)) {
            return false;
        }
        if (known == null && ++pathsSeen >= PATHS_BEFORE_SIEVE) {
            useSieve();
        }
        return Utf8.isValid(path, length)
                ? pattern.find(Utf8Input.trusted(path, 0, length))
                : pattern.matcher(Utf8.decodeLossily(path, length)).find();
    }

    void useSieve() {
        sieve = new AsciiSieve(outline, this::asciiMatching);
    }

    /** Asks the engine which ASCII characters an expression for one character matches, under any possible flags. */
    private BitSet asciiMatching(String oneCharacter) {
        Pattern exact = Pattern.compile(oneCharacter, FLAGS | Pattern.DOTALL);
        Pattern anyCase = Pattern.compile(oneCharacter, FLAGS | Pattern.DOTALL | Pattern.CASE_INSENSITIVE);
        BitSet matching = new BitSet();
        for (int ascii = 0; ascii < AsciiSieve.CHARACTERS; ascii++) {
            Utf8Input character = Utf8Input.trusted(new byte[] {(byte) ascii}, 0, 1);
            matching.set(ascii, exact.find(character) || (mayIgnoreCase && anyCase.find(character)));
        }
        return matching;
    }
}
