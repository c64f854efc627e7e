package dev.cairn.dbfile.internal.match;

import java.util.ArrayList;
import java.util.List;

/**
 * Finds the text that a regular expression requires. It reads what {@link Re2Syntax} wrote, once the engine has accepted
 * it, because there every plain character has the one spelling {@code \x{hex}} and every group begins with {@code (?:}.
 */
final class RegexLiterals {
    /** Groups that lie deeper are not looked into, which bounds the recursion here and in a search. */
    private static final int MAX_DEPTH = 32;

    private static final int NO_CHARACTER = -1;

    private enum Repeat {
        ONCE,
        AT_LEAST_ONCE,
        OPTIONAL
    }

    private final String pattern;
    private boolean mayBeMultiline;
    private int at;

    private RegexLiterals(String pattern) {
        this.pattern = pattern;
    }

    static RequiredText of(String javaPattern) {
        return new RegexLiterals(javaPattern).alternatives(0);
    }

    private RequiredText alternatives(int depth) {
        List<RequiredText> choices = new ArrayList<>();
        do {
            choices.add(sequence(depth));
        } while (skip("|"));
        return choices.size() == 1 ? choices.getFirst() : new RequiredText.AnyOf(List.copyOf(choices));
    }

    private RequiredText sequence(int depth) {
        LiteralRuns runs = new LiteralRuns();
        skipFlags();
        while (at < pattern.length() && !isAt("|") && !isAt(")")) {
            if (isAt("(")) {
                RequiredText group = group(depth);
                runs.addGroup(repeat() == Repeat.OPTIONAL ? RequiredText.NOTHING : group);
            } else {
                addAtom(runs, atom(), repeat());
            }
        }
        return runs.finish();
    }

    private static void addAtom(LiteralRuns runs, int character, Repeat repeat) {
        if (character == NO_CHARACTER || repeat == Repeat.OPTIONAL) {
            runs.endRun();
            return;
        }
        runs.addCharacter(character);
        if (repeat == Repeat.AT_LEAST_ONCE) {
            // The first of the repeats follows what came before, and the last is followed by what comes next.
            runs.endRun();
            runs.addCharacter(character);
        }
    }

    private RequiredText group(int depth) {
        if (depth == MAX_DEPTH) {
            mayBeMultiline = true; // The group's flags go unread.
            skipNested('(', ')');
            return RequiredText.NOTHING;
        }
        skip("(?:");
        RequiredText inside = alternatives(depth + 1);
        skip(")");
        return inside;
    }

    /** Reads one atom, and returns the only character that it can match, if there is just one. */
    private int atom() {
        if (skip("\\x{")) {
            return Integer.parseInt(takeUpTo('}'), 16);
        }
        if (skip("\\A") || skip("\\z") || (!mayBeMultiline && skip("^"))) {
            return '/';
        }
        if (isAt("[")) {
            skipNested('[', ']');
        } else if (skip("\\p{") || skip("\\P{")) {
            takeUpTo('}');
        } else {
            at += isAt("\\") ? 2 : 1;
        }
        return NO_CHARACTER;
    }

    private Repeat repeat() {
        boolean repeated = false;
        boolean optional = false;
        for (skipFlags(); isAt("*") || isAt("?") || isAt("+") || isAt("{"); skipFlags()) {
            repeated = true;
            optional |= !isAt("+") && (!isAt("{") || isAt("{0"));
            takeUpTo(isAt("{") ? '}' : pattern.charAt(at));
        }
        if (optional) {
            return Repeat.OPTIONAL;
        }
        return repeated ? Repeat.AT_LEAST_ONCE : Repeat.ONCE;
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
