package dev.cairn.dbfile.scan.internal.lists;

import dev.cairn.dbfile.internal.text.TextLines;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a checksum list a line at a time. Its forms and algorithms may be mixed, as they are when lists are joined. */
public final class ListReader {
    private static final String HASHDEEP_MARK = "%%%% ";
    private static final String INVOKED_FROM = "## Invoked from: ";
    private static final String EXPORTED_FROM = "## Exported by cairn from \"";

    /** Matches a hashdeep line, whose first word ends at a comma, and not at a blank or a bracket. */
    private static final Pattern STARTS_WITH_SIZE = Pattern.compile("[^ \\t(,]*+,");

    private final TextLines lines;
    private @Nullable HashdeepColumns columns;
    private @Nullable String madeIn;
    private boolean inSignature;

    public ListReader(InputStream in) throws IOException {
        lines = new TextLines(in);
    }

    /** The working directory of the hashdeep that wrote the latest line, if the list names it. */
    public @Nullable String madeIn() {
        return madeIn;
    }

    /** The next line that says anything about a file, or null at the end. */
    public @Nullable ListLine next() throws IOException {
        for (TextLines.Line line = lines.next(); line != null; line = lines.next()) {
            try {
                if (!takeIfNoEntry(line.text())) {
                    return parse(line);
                }
            } catch (IllegalArgumentException refusal) {
                return new ListLine.Bad(line.number(), String.valueOf(refusal.getMessage()));
            }
        }
        return null;
    }

    private ListLine parse(TextLines.Line line) {
        String text = line.text();
        if (line.tooLong()) {
            throw new IllegalArgumentException("longer than " + TextLines.MAX_LINE_CHARS + " characters");
        }
        if (text.indexOf('\0') >= 0) {
            throw new IllegalArgumentException("it has a NUL, which no name can");
        }
        return columns != null && STARTS_WITH_SIZE.matcher(text).lookingAt()
                ? columns.parse(line.number(), text)
                : SumLines.parse(line.number(), text);
    }

    /** Takes note of a header, a comment or the frame of a signed list, and returns whether the line was one. */
    private boolean takeIfNoEntry(String text) {
        if (text.startsWith(HASHDEEP_MARK)) {
            madeIn = null;
            columns = null;
            if (!text.startsWith(HASHDEEP_MARK + "HASHDEEP-")) {
                columns = new HashdeepColumns(text.substring(HASHDEEP_MARK.length()));
            }
            return true;
        }
        if (text.startsWith(INVOKED_FROM)) {
            madeIn = text.substring(INVOKED_FROM.length());
        }
        if (text.startsWith(EXPORTED_FROM) && text.length() > EXPORTED_FROM.length() && text.endsWith("\"")) {
            madeIn = text.substring(EXPORTED_FROM.length(), text.length() - 1);
        }
        if (text.startsWith("-----BEGIN PGP SIGN") || text.startsWith("-----END PGP SIGNATURE")) {
            inSignature = text.startsWith("-----BEGIN PGP SIGNATURE");
            return true;
        }
        // Base64 lacks the blank or comma of an entry, so none is skipped even if the signature's end is missing.
        boolean isOfSignature = inSignature && text.matches("[\\w+/=]+\\s*|(Version|Comment): .*");
        String start = text.stripLeading();
        return isOfSignature || start.startsWith("#") || start.startsWith(";") || start.startsWith("Hash: ");
    }
}
