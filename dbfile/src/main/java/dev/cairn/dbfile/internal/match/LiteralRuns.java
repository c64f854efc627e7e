package dev.cairn.dbfile.internal.match;

import java.util.ArrayList;
import java.util.List;

/** Gathers what the parts of a pattern require, from left to right, joining plain characters that are adjacent. */
final class LiteralRuns {
    private final List<RequiredText> parts = new ArrayList<>();
    private final StringBuilder run = new StringBuilder();

    void addCharacter(int codePoint) {
        // A surrogate stands for a stray byte, which folding drops. Kept, two of them could join into a character.
        if (Character.getType(codePoint) != Character.SURROGATE) {
            run.appendCodePoint(codePoint);
        }
    }

    /** For a part that can match more than one text. */
    void endRun() {
        if (!run.isEmpty()) {
            parts.add(new RequiredText.Literal(run.toString()));
            run.setLength(0);
        }
    }

    void addGroup(RequiredText group) {
        endRun();
        parts.add(group);
    }

    RequiredText finish() {
        endRun();
        return new RequiredText.AllOf(List.copyOf(parts));
    }
}
