package dev.cairn.dbfile.internal.match;

import java.util.List;

/** As much of a regular expression's structure as tells what a match must contain. */
sealed interface RegexOutline {
    /** One character: its expression in Java's syntax, and the character itself or else {@link #NOT_LITERAL}. */
    record OneOf(String syntax, int literal) implements RegexOutline {
        static final int NOT_LITERAL = -1;
    }

    /** The start or the end of the text. */
    record Edge() implements RegexOutline {}

    /** Anything, or nothing. */
    record Unknown() implements RegexOutline {}

    /** Something that comes at least so many times in a row, which is once or more. */
    record Repeat(RegexOutline part, int atLeast) implements RegexOutline {}

    record Sequence(List<RegexOutline> parts) implements RegexOutline {}

    record Choice(List<RegexOutline> choices) implements RegexOutline {}
}
