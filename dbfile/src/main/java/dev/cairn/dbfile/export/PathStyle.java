package dev.cairn.dbfile.export;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.internal.match.Utf8;
import dev.cairn.dbfile.internal.print.TextOutput;
import java.util.Arrays;

/** How the bytes of a path are shown. */
public enum PathStyle {
    /** Exactly the bytes, for another program. */
    RAW,

    /**
     * Safe for a terminal: control characters, those that reorder text, and bytes that are not UTF-8 become escapes
     * such as {@code \n} and {@code \xe9}.
     */
    ESCAPED,

    /** In double quotes, as Go's {@code %q} writes it. Also safe for a terminal, and never ambiguous. */
    QUOTED;

    /** The path in this style. Except for {@link #RAW}, the result is UTF-8. */
    public byte[] format(BytePath path) {
        if (this == RAW) {
            return path.toBytes();
        }
        TextOutput out = new TextOutput(path.length() + 2);
        put(out, path.toBytes(), path.length());
        return Arrays.copyOf(out.array(), out.size());
    }

    void put(TextOutput out, byte[] path, int length) {
        if (this == QUOTED) {
            out.put('"');
        }
        int plainFrom = 0;
        for (int at = this == RAW ? length : 0; at < length; ) {
            int c = Utf8.codePointAt(path, at, length);
            int next = at + Utf8.length(c);
            if (!isShownAsItIs(c)) {
                putEscape(out.put(path, plainFrom, at).put('\\'), c, path[at]);
                plainFrom = next;
            }
            at = next;
        }
        out.put(path, plainFrom, length);
        if (this == QUOTED) {
            out.put('"');
        }
    }

    private boolean isShownAsItIs(int c) {
        if (c >= ' ' && c < 0x7F) {
            return this != QUOTED || (c != '"' && c != '\\');
        }
        if (c == Utf8.INVALID) {
            return false;
        }
        return switch (Character.getType(c)) {
            case Character.CONTROL, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR -> false;
            case Character.FORMAT -> this != QUOTED && !reordersText(c);
            case Character.SPACE_SEPARATOR, Character.PRIVATE_USE, Character.UNASSIGNED -> this != QUOTED;
            default -> true;
        };
    }

    private static boolean reordersText(int c) {
        return (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    }

    private static void putEscape(TextOutput out, int c, byte firstByte) {
        int named = "\007\b\f\n\r\t\013\"\\".indexOf(c);
        if (named >= 0) {
            out.put("abfnrtv\"\\".charAt(named));
        } else if (c < 0x80) {
            out.put('x').hex(firstByte, 2);
        } else if (c < 0x10000) {
            out.put('u').hex(c, 4);
        } else {
            out.put('U').hex(c, 8);
        }
    }
}
