package dev.cairn.dbfile.scan.internal.lists;

import dev.cairn.dbfile.scan.internal.lists.ListLine.Checksum;
import dev.cairn.dbfile.scan.internal.lists.ListLine.Listed;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the lines of md5sum and the sha sums. A backslash before either form says that the name has escapes. */
final class SumLines {
    /** The digest, a blank, perhaps the mark of text or binary mode, and the name. */
    private static final Pattern GNU = Pattern.compile("[ \\t]*+(\\\\?)(\\p{XDigit}++)[ \\t][ *]?(.+)", Pattern.DOTALL);

    /** {@code SHA256 (name) = digest}. OpenSSL leaves out two of the spaces. */
    private static final Pattern BSD =
            Pattern.compile("[ \\t]*+(\\\\?)([\\w/-]++) ?\\((.+)\\) ?= ?(\\w++)[ \\t]*+", Pattern.DOTALL);

    private SumLines() {}

    /** Throws {@link IllegalArgumentException} with the reason for a bad line. */
    static Listed parse(long number, String text) {
        Matcher gnu = GNU.matcher(text);
        if (gnu.matches()) {
            return listed(number, gnu.group(1), gnu.group(3), Algorithms.byLength(gnu.group(2)));
        }
        Matcher bsd = BSD.matcher(text);
        if (bsd.matches()) {
            return listed(number, bsd.group(1), bsd.group(3), Algorithms.tagged(bsd.group(2), bsd.group(4)));
        }
        throw new IllegalArgumentException("expected 'DIGEST  NAME' or 'ALGORITHM (NAME) = DIGEST'");
    }

    private static Listed listed(long number, String escapeMark, String name, Checksum checksum) {
        return new Listed(number, escapeMark.isEmpty() ? name : unescape(name), -1, List.of(checksum));
    }

    private static String unescape(String name) {
        StringBuilder plain = new StringBuilder();
        int done = 0;
        for (int at = name.indexOf('\\'); at >= 0; at = name.indexOf('\\', done)) {
            int escape = at + 1 < name.length() ? "\\nr".indexOf(name.charAt(at + 1)) : -1;
            if (escape < 0) {
                throw new IllegalArgumentException("expected \\\\, \\n or \\r after a backslash in the name");
            }
            plain.append(name, done, at).append("\\\n\r".charAt(escape));
            done = at + 2;
        }
        return plain.append(name, done, name.length()).toString();
    }
}
