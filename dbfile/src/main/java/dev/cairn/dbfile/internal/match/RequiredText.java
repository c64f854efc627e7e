package dev.cairn.dbfile.internal.match;

import java.util.List;

/**
 * What must occur in a text for a pattern to match it, apart from case and accents. The text is taken to have a slash
 * before and after it, so that a slash also stands for its start or its end.
 */
public sealed interface RequiredText {
    record Literal(String text) implements RequiredText {}

    record AllOf(List<RequiredText> parts) implements RequiredText {}

    record AnyOf(List<RequiredText> choices) implements RequiredText {}
}
