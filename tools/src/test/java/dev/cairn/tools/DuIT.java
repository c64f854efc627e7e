package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cairn.testing.Depth.ThoroughOnly;
import dev.cairn.tools.cli.Units;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class DuIT extends ShellCase {
    private static final String TREE = """
            mkdir -p t/a t/b
            head -c 300000 /dev/urandom > t/a/big.JPG; ln t/a/big.JPG t/b/again.jpg
            head -c 70000 /dev/urandom > t/b/notes; truncate -s 1G t/hole.img; sync t/a/* t/b/*
            cairn scan t
            """;

    @Test
    void countsSpaceAsDuDoes() throws Exception {
        run(TREE);
        assertThat(run("cairn du --bytes --top 3").out())
                .isEqualTo(run("cd t; du -sB1 .; du -sB1 a b").out());
        assertThat(run("cairn du --bytes -d 0 b").out())
                .isEqualTo(run("cd t; du -sB1 b").out());
        assertThat(run("cairn du --by extension").lines())
                .extracting(line -> line.split("\t", -1)[1])
                .containsExactly(".jpg", "(none)", ".img");
    }

    @Test
    @ThoroughOnly
    void agreesWithDuOnTheSystemsTree() throws Exception {
        String expected = run("cd /usr; du -xsB1 .").out();
        assertThat(run("cairn scan -x /usr; cairn du --bytes --depth 0").out()).isEqualTo(expected);
    }

    @Test
    void saysWhenItCountsLengths() throws Exception {
        Result apparent = run(TREE + "cairn du --apparent --by extension --bytes");
        assertThat(apparent.lines()).containsExactly("1073741824\t.img", "300000\t.jpg", "70000\t(none)");
        assertThat(apparent.err()).contains("lengths, not space on disk");

        Result bare = run("rm db.ajfs.meta; cairn du --by extension --bytes");
        assertThat(bare.lines()).contains("600000\t.jpg");
        assertThat(bare.err()).contains("no companion file", "each hard link counts");
        assertRefused(1, "cairn du --by owner", "db.ajfs", "owners are not known");
    }

    @Test
    @ThoroughOnly
    void showsWhatGrewAndShrank() throws Exception {
        run(TREE + "rm t/b/notes; head -c 9000 /dev/zero > t/$'a/caf\\xe9'; cairn update -k old.ajfs");
        JsonNode growth = new ObjectMapper()
                .readTree(
                        run("cairn du --since old.ajfs --apparent --json -d 2").out());
        assertThat(growth.findValuesAsText("path")).contains("b/notes").doesNotContain("hole.img");
        assertThat(growth.findValuesAsText("pathBase64")).containsExactly("YS9jYWbp");
        assertThat(growth.at("/entries/0/growthBytes").asLong()).isLessThanOrEqualTo(-70_000);
        assertThat(run("cairn du --since old.ajfs --apparent db.ajfs \"$PWD/t/b/notes\"")
                        .out())
                .isEqualTo("-70 kB\tb/notes\n");
    }

    @Test
    @ThoroughOnly
    void aTerminalGetsSharesBarsAndEscapes() throws Exception {
        run("mkdir t; head -c 4000000 /dev/zero > t/$'\\e[2Jx'; cairn scan t");
        assertThat(run("on_terminal 'cairn du --apparent' | sed 's/█/#/g'").out())
                .contains("4.0 MB   100.0%  ################  .", "\\x1b[2Jx")
                .doesNotContain("\033");
    }

    @Test
    @ThoroughOnly
    void aBindMountCountsOnce() throws Exception {
        assumeThat("unshare -rm mount --bind . .");
        run("""
                mkdir -p t/a t/b; head -c 100000 /dev/urandom > t/a/f
                unshare -rm sh -c 'mount --bind t/a t/b && cairn scan t'
                """);
        assertThat(run("cairn du --bytes").lines()).endsWith("0\tb");
    }

    @Test
    @ThoroughOnly
    void aNameThatAnUpdateCouldNotSeeHidesNoGrowth() throws Exception {
        run(TREE
                + "chmod 0 t/a; head -c 500000 /dev/urandom >> t/b/again.jpg; unprivileged cairn update || [ $? = 3 ]");
        Result kept = run("chmod 755 t/a; cairn du --by extension --apparent --bytes");
        assertThat(kept.lines()).contains("800000\t.jpg");
        assertThat(kept.err()).contains("could not see 1 entry");
        assertThat(run("cairn scan other t/b; cairn du --since other db.ajfs").err())
                .contains("another root");
        assertThat(run("cairn scan --no-meta bare t; cairn du --since bare db.ajfs")
                        .err())
                .contains("could not see 1 entry");
    }

    @Test
    void sizesAreRoundedOnce() {
        assertThat(LongStream.of(0, 999, 1450, 9_960, 147_456, 999_499, 999_500, Long.MAX_VALUE)
                        .mapToObj(Units::nearestSize))
                .containsExactly("0 B", "999 B", "1.5 kB", "10 kB", "147 kB", "999 kB", "1.0 MB", "9.2 EB");
    }

    @Test
    @ThoroughOnly
    void refusesWhatItCannotAnswer() throws Exception {
        run(TREE);
        assertRefused(1, "cairn du db.ajfs nowhere", "nowhere: not in");
        assertRefused(2, "cairn du --by colour", "extension, owner or age");
        assertRefused(2, "cairn du --by age --depth 2", "--depth");
        assertRefused(1, "cairn report db.ajfs db.ajfs.meta", "is a companion file");
        run("cp db.ajfs sound.ajfs; LC_ALL=C sed -i 's/hole.img/mole.img/' db.ajfs; echo kept > page.html");
        for (String command : new String[] {"du", "du --since db.ajfs sound.ajfs", "report page.html"}) {
            Result refused = run(1, "cairn " + command);
            assertThat(refused.out()).isEmpty();
            assertThat(refused.err()).contains("checksum");
        }
        assertThat(directory.resolve("page.html")).hasContent("kept");
    }
}
