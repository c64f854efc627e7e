package dev.cairn.dbfile.internal.match;

import dev.cairn.dbfile.internal.match.RegexOutline.Choice;
import dev.cairn.dbfile.internal.match.RegexOutline.Edge;
import dev.cairn.dbfile.internal.match.RegexOutline.OneOf;
import dev.cairn.dbfile.internal.match.RegexOutline.Repeat;
import dev.cairn.dbfile.internal.match.RegexOutline.Sequence;
import dev.cairn.dbfile.internal.match.RegexOutline.Unknown;
import java.util.ArrayList;
import java.util.List;

/**
 * Makes the outline of a regular expression. It reads what {@link Re2Syntax} wrote, once the engine has accepted it,
 * because there every plain character has the one spelling {@code \x{hex}} and every group begins with {@code (?:}.
 */
final class RegexOutliner {
    /** Groups that lie deeper are not looked into, which bounds the recursion here and in a search. */
    private static final int MAX_DEPTH = 32;

    private final String pattern;
    private boolean mayBeMultiline;
    private int at;

    private RegexOutliner(String pattern) {
        this.pattern = pattern;
    }

    static RegexOutline outline(String javaPattern) {
        return new RegexOutliner(javaPattern).alternatives(0);
    }

    private RegexOutline alternatives(int depth) {
        List<RegexOutline> choices = new ArrayList<>();
        do {
            choices.add(sequence(depth));
        } while (skip("|"));
        return choices.size() == 1 ? choices.getFirst() : new Choice(choices);
    }

    private RegexOutline sequence(int depth) {
        List<RegexOutline> parts = new ArrayList<>();
        skipFlags();
        while (at < pattern.length() && !isAt("|") && !isAt(")")) {
            parts.add(withRepeats(isAt("(") ? group(depth) : atom()));
        }
        return new Sequence(parts);
    }

    private RegexOutline group(int depth) {
        if (depth == MAX_DEPTH) {
            skipNested('(', ')');
            return new Unknown();
        }
        skip("(?:");
        RegexOutline inside = alternatives(depth + 1);
        skip(")");
        return inside;
    }

    private RegexOutline atom() {
        int from = at;
        if (skip("\\A") || skip("\\z") || (!mayBeMultiline && skip("^"))) {
            return new Edge();
        }
        if (skip("^") || skip("$") || skip("\\b") || skip("\\B")) {
            return new Unknown();
        }
        int literal = OneOf.NOT_LITERAL;
        if (skip("\\x{")) {
            literal = Integer.parseInt(takeUpTo('}'), 16);
        } else if (isAt("[")) {
            skipNested('[', ']');
        } else if (skip("\\p{") || skip("\\P{")) {
            takeUpTo('}');
        } else {
            at += isAt("\\") ? 2 : 1;
        }
        return new OneOf(pattern.substring(from, at), literal);
    }

    private RegexOutline withRepeats(RegexOutline part) {
        int atLeast = Integer.MAX_VALUE;
        for (skipFlags(); isAt("*") || isAt("?") || isAt("+") || isAt("{"); skipFlags()) {
            atLeast = Math.min(atLeast, leastCount());
        }
        if (atLeast == Integer.MAX_VALUE) {
            return part;
        }
        return atLeast == 0 ? new Unknown() : new Repeat(part, atLeast);
    }

    private int leastCount() {
        if (skip("{")) {
            return Integer.parseInt(takeUpTo('}').split(",", -1)[0]);
        }
        return pattern.charAt(at++) == '+' ? 1 : 0;
    }

    private void skipFlags() {
        while (!isAt("(?:") && skip("(?")) {
            mayBeMultiline |= takeUpTo(')').contains("m");
        }
    }

    private void skipNested(char open, char close) {
        int depth = 0;
        do {
            char next = pattern.charAt(at++);
            depth += next == open ? 1 : 0;
            depth -= next == close ? 1 : 0;
        } while (depth > 0);
    }

    /** Moves past the next such character, and returns what came before it. */
    private String takeUpTo(char last) {
        int from = at;
        at = pattern.indexOf(last, from) + 1;
        return pattern.substring(from, at - 1);
    }

    private boolean isAt(String text) {
        return pattern.startsWith(text, at);
    }

    private boolean skip(String text) {
        boolean found = isAt(text);
        at += found ? text.length() : 0;
        return found;
    }
}
