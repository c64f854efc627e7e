package dev.cairn.tools.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.export.PathStyle;
import dev.cairn.dbfile.query.Grouping;
import dev.cairn.dbfile.query.Share;

/** Names as people are to read them. */
public final class Labels {
    /** Longer text loses its middle. That bounds the size of a page, whatever the names. */
    private static final int MAX_CHARACTERS = 300;

    private Labels() {}

    /** An extension gets its dot back, so that none can be mistaken for the group without one. */
    public static BytePath ofGroup(Grouping grouping, Share group) {
        if (group.name().length() == 0) {
            return BytePath.of(grouping == Grouping.OWNER ? "(unknown)" : "(none)");
        }
        return grouping == Grouping.EXTENSION ? BytePath.of("." + group.name()) : group.name();
    }

    /** As on a terminal, what cannot be seen, reorders text or is not UTF-8 becomes an escape. */
    static String of(BytePath path) {
        String text = new String(PathStyle.ESCAPED.format(path), UTF_8);
        if (text.codePointCount(0, text.length()) <= MAX_CHARACTERS) {
            return text;
        }
        return text.substring(0, text.offsetByCodePoints(0, MAX_CHARACTERS / 2))
                + "…"
                + text.substring(text.offsetByCodePoints(text.length(), -MAX_CHARACTERS / 2));
    }
}
