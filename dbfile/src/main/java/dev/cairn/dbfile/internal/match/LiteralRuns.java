package dev.cairn.dbfile.internal.match;

import dev.cairn.dbfile.internal.match.RegexOutline.Choice;
import dev.cairn.dbfile.internal.match.RegexOutline.Edge;
import dev.cairn.dbfile.internal.match.RegexOutline.OneOf;
import dev.cairn.dbfile.internal.match.RegexOutline.Repeat;
import dev.cairn.dbfile.internal.match.RegexOutline.Sequence;
import java.util.ArrayList;
import java.util.List;

/** Gathers what the parts of a pattern require, from left to right, joining plain characters that are adjacent. */
final class LiteralRuns {
    private final List<RequiredText> parts = new ArrayList<>();
    private final StringBuilder run = new StringBuilder();

    static RequiredText of(RegexOutline outline) {
        LiteralRuns runs = new LiteralRuns();
        runs.add(outline);
        return runs.finish();
    }

    private void add(RegexOutline outline) {
        if (outline instanceof OneOf(String _, int literal) && literal != OneOf.NOT_LITERAL) {
            addCharacter(literal);
        } else if (outline instanceof Edge) {
            addCharacter('/');
        } else if (outline instanceof Sequence(List<RegexOutline> sequence)) {
            sequence.forEach(this::add);
        } else if (outline instanceof Repeat(OneOf character, int _)) {
            // The first of the repeats follows what came before, and the last is followed by what comes next.
            add(character);
            endRun();
            add(character);
        } else if (outline instanceof Repeat(RegexOutline part, int _)) {
            addGroup(of(part));
        } else if (outline instanceof Choice(List<RegexOutline> choices)) {
            addGroup(
                    new RequiredText.AnyOf(choices.stream().map(LiteralRuns::of).toList()));
        } else {
            endRun();
        }
    }

    void addCharacter(int codePoint) {
        // A surrogate stands for a stray byte, which folding drops. If kept, two could join into a character.
        if (Character.getType(codePoint) != Character.SURROGATE) {
            run.appendCodePoint(codePoint);
        }
    }

    /** Ends the current run of plain characters, at a part that can match more than one text. */
    void endRun() {
        if (!run.isEmpty()) {
            parts.add(new RequiredText.Literal(run.toString()));
            run.setLength(0);
        }
    }

    private void addGroup(RequiredText group) {
        endRun();
        parts.add(group);
    }

    RequiredText finish() {
        endRun();
        return new RequiredText.AllOf(List.copyOf(parts));
    }
}
