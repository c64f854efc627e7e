package dev.cairn.dbfile.internal.match;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Fixtures.Item;
import dev.cairn.dbfile.query.RandomSearches;
import dev.cairn.testing.Depth.QuickTries;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

class PathRegexProperties {
    private static final String[] TOKENS =
            ("a b A é É k . ^ $ | * + ? *? {2} {1,} {,2} } ] - & && / ( ) (?: (?i) (?s) (?U)"
                            + " (?i: (?-i) (?m:a$) (?P<n>a) [ [^ [a-c] [^a] []a] [a&&b] [[a] [a-] [[:alpha:]] [[:^digit:]x] \\d \\s"
                            + " \\S \\w \\W [\\s] [^\\S] \\b \\A \\z \\. \\v \\n \\x41 \\x{e9} \\101 \\pL \\PL \\p{Greek} \\p{^Greek}"
                            + " \\Q.*\\E \\1 \\y (?=a) # \\ ")
                    .split(" ", -1);
    private static final List<String> PATHS = List.of(
            "a", "b", "ab", "aa/b", "A", "é", "É", "α", "K", "a\n", "a\nb", "\r", "\013", " ", "&", "[", "]", "-", "1",
            ".*", "a{,2}", "a.b", "#", "😀");

    @Property(seed = "1", tries = 4000)
    void agreesWithAnotherRe2Engine(@ForAll Random random) {
        StringBuilder text = new StringBuilder();
        for (int i = random.nextInt(1, 5); i > 0; i--) {
            text.append(TOKENS[random.nextInt(TOKENS.length)].replace("<n>", "<n" + i + ">"));
        }
        String expression = text.toString();
        Pattern reference;
        try {
            reference = Pattern.compile(expression);
        } catch (PatternSyntaxException invalid) {
            assertThatIllegalArgumentException().as(expression).isThrownBy(() -> new PathRegex(expression, false));
            return;
        }
        PathRegex regex = new PathRegex(expression, false);
        PathRegex sieved = new PathRegex(expression, false);
        sieved.useSieve();
        for (String path : PATHS) {
            byte[] bytes = path.getBytes(UTF_8);
            assertThat(regex.isFoundIn(bytes, bytes.length))
                    .as("%s in %s", expression, path)
                    .isEqualTo(reference.matcher(path).find())
                    .isEqualTo(sieved.isFoundIn(bytes, bytes.length));
        }
    }

    @Property(seed = "2", tries = 1500)
    @QuickTries(150)
    void aSieveLosesNoMatch(@ForAll Random random, @ForAll boolean ignoreCase) {
        RandomSearches searches = new RandomSearches(random, 40);
        String expression = searches.regex();
        PathRegex plain = new PathRegex(expression, ignoreCase);
        PathRegex sieved = new PathRegex(expression, ignoreCase);
        sieved.useSieve();
        boolean foundInAscii = false;
        for (Item item : searches.items()) {
            byte[] path = item.path().toBytes();
            boolean found = plain.isFoundIn(path, path.length);
            assertThat(sieved.isFoundIn(path, path.length))
                    .as("%s in %s", expression, item.path())
                    .isEqualTo(found);
            foundInAscii |= found && UnicodeForms.isAscii(path, 0, path.length);
        }
        Statistics.collect(foundInAscii);
        Statistics.coverage(found -> found.check(true).percentage(share -> share > 25));
    }

    @Example
    void groupsOfAnyDepthAndChoicesOfAnyNumberAreSieved() {
        byte[] path = "x/name17".getBytes(UTF_8);
        String choices = IntStream.range(0, 100).mapToObj(i -> "name" + i + "$").collect(Collectors.joining("|"));
        for (String expression : List.of("(".repeat(100) + "name" + ")".repeat(100) + "17", choices, "[a-z]{1,99}1")) {
            PathRegex regex = new PathRegex(expression, false);
            regex.useSieve();
            assertThat(regex.isFoundIn(path, path.length)).as(expression).isTrue();
        }
    }

    @Example
    void aByteThatIsNotUtf8IsOneCharacter() {
        byte[] path = BytePath.of("a\uDCE9\uDC80b").toBytes();
        assertThat(new PathRegex("^a..b$", false).isFoundIn(path, path.length)).isTrue();
        assertThatIllegalArgumentException().isThrownBy(() -> new PathRegex("a\uDCE9", false));
        assertThat(new PathRegex("^a.b$", false).isFoundIn(path, path.length)).isFalse();
    }

    @Example
    void aPatternThatWouldBacktrackForeverReturns() {
        byte[] path = "a".repeat(10_000).getBytes(UTF_8);
        assertThat(new PathRegex("^(a|aa)+(a*)*[b-c]", false).isFoundIn(path, path.length))
                .isFalse();
    }
}
