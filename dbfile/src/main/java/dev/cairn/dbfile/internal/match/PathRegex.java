package dev.cairn.dbfile.internal.match;

import java.util.regex.PatternSyntaxException;
import org.safere.Pattern;
import org.safere.Utf8Input;

/** A regular expression in RE2 syntax, searched for in the bytes of a path in linear time. Safe for many threads. */
public final class PathRegex {
    private final Pattern pattern;
    private final RequiredText requiredText;

    /** Throws {@link IllegalArgumentException}, with a message of one line, for bad syntax. */
    public PathRegex(String expression, boolean ignoreCase) {
        int flags = Pattern.UNIX_LINES | Pattern.UNICODE_CASE | (ignoreCase ? Pattern.CASE_INSENSITIVE : 0);
        try {
            String translated = Re2Syntax.toJava(expression);
            pattern = Pattern.compile(translated, flags);
            requiredText = RegexLiterals.of(translated);
        } catch (PatternSyntaxException bad) {
            throw new IllegalArgumentException(
                    "bad regular expression '" + expression + "': " + bad.getDescription(), bad);
        }
    }

    public RequiredText requiredText() {
        return requiredText;
    }

    public boolean isFoundIn(byte[] path, int length) {
        return Utf8.isValid(path, length)
                ? pattern.find(Utf8Input.trusted(path, 0, length))
                : pattern.matcher(Utf8.decodeLossily(path, length)).find();
    }
}
