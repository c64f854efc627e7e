package dev.cairn.dbfile.internal.search;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.internal.match.PathRegex;
import dev.cairn.testing.Depth.ThoroughOnly;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** If two texts that a pattern takes for the same folded differently, an index would hide matches. */
class FoldedTextTest {
    private static String fold(String text) {
        return new String(FoldedText.of(text).toBytes(), UTF_8);
    }

    private static IntStream characters() {
        return IntStream.rangeClosed(0, Character.MAX_CODE_POINT).filter(codePoint -> {
            int type = Character.getType(codePoint);
            return type != Character.UNASSIGNED && type != Character.SURROGATE && type != Character.PRIVATE_USE;
        });
    }

    @Test
    void dropsCaseAccentsAndStrayBytes() {
        assertThat(fold("Café ÉTE\u0301 ﬁ\uFFFDn")).isEqualTo("cafe ete fin");
    }

    @Test
    void everyCharacterFoldsAsItsOtherCasesAndFormsDo() {
        List<String> mismatches = new ArrayList<>();
        characters().forEach(codePoint -> {
            String character = Character.toString(codePoint);
            for (String other : List.of(
                    Character.toString(Character.toUpperCase(codePoint)),
                    Character.toString(Character.toLowerCase(codePoint)),
                    Character.toString(Character.toTitleCase(codePoint)),
                    Normalizer.normalize(character, Normalizer.Form.NFD))) {
                if (!other.equals(character) && !fold(other).equals(fold(character))) {
                    mismatches.add("%x".formatted(codePoint));
                }
            }
        });
        assertThat(mismatches).isEmpty();
    }

    /** Normalizing reorders such marks across characters, which folding a character at a time could not follow. */
    @Test
    void everyMarkThatNormalizingMovesIsDropped() {
        IntStream kept = characters().filter(codePoint -> {
            String between = "\u0345" + Character.toString(codePoint) + "\u0334";
            boolean moves = !Normalizer.normalize(between, Normalizer.Form.NFD).startsWith("\u0345");
            return moves && !fold(between).isEmpty();
        });
        assertThat(kept).isEmpty();
    }

    /** The engine has its own tables of case. */
    @Test
    @ThoroughOnly
    void lettersThatARegexTakesForTheSameFoldAlike() {
        List<String> cased = characters()
                .filter(c -> Character.isLowerCase(c) || Character.isUpperCase(c) || Character.isTitleCase(c))
                .mapToObj(Character::toString)
                .toList();
        List<byte[]> encoded = cased.stream().map(text -> text.getBytes(UTF_8)).toList();
        int pairs = 0;
        for (String letter : cased) {
            PathRegex regex = new PathRegex(letter, true);
            for (int i = 0; i < cased.size(); i++) {
                if (regex.isFoundIn(encoded.get(i), encoded.get(i).length)) {
                    assertThat(fold(cased.get(i))).as(letter).isEqualTo(fold(letter));
                    pairs++;
                }
            }
        }
        assertThat(pairs).isGreaterThan(cased.size());
    }
}
