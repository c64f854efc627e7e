package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** {@code tree}, {@code search}, {@code dupes}, {@code diff} and {@code tosync}. */
class QueryIT extends ShellCase {

    @BeforeEach
    void scan() throws Exception {
        run("""
                mkdir -p a/pics; echo 1 > a/pics/x; echo 22 > a/edit; echo 333 > a/gone; cp -a a b
                mv b/pics b/photos; rm b/gone; echo 44 > b/edit; touch -r a/edit b/edit; touch -r a b
                cairn scan --hash a.ajfs a; TZ=Asia/Kolkata cairn scan --hash b.ajfs b
                """);
    }

    @Test
    void diffFindsMovesFiltersAndSetsTheStatus() throws Exception {
        assertThat(run("cairn diff --moves -e d a.ajfs b").lines())
                .containsExactly("f---- gone", "f~~~x edit", "f>>>> pics/x -> photos/x");
        assertThat(run(1, "cairn diff --exit-code -i d+ --json a.ajfs b.ajfs")
                        .out()
                        .replaceAll("\\s", ""))
                .startsWith("{\"changes\":[{\"change\":\"added\",\"path\":\"photos\",\"isDir\":true,\"fields\":[]}]");
        assertThat(run("cairn diff --exit-code b.ajfs").out()).isEmpty();
        assertRefused(2, "cairn diff -i q a.ajfs", "--include", "'q'");
    }

    @Test
    void diffDoesNotCallWhatItCouldNotReadAbsent() throws Exception {
        String hide = "chmod 0 a/pics; trap 'chmod 755 a/pics' EXIT; unprivileged cairn diff -e d ";
        Result result = run(3, hide + "--exit-code a.ajfs");
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains("pics: permission denied");
        assertThat(run(3, "cp a/pics/x a/copy; " + hide + "--moves a.ajfs").lines())
                .containsExactly("f++++ copy");
        assertThat(run(3, hide + "a a.ajfs").lines()).containsExactly("f---- copy");
    }

    @Test
    void diffAsJsonHasMovesAndFields() throws Exception {
        assertThat(run("cairn diff --moves --json -e d a.ajfs b.ajfs").out())
                .containsIgnoringWhitespaces(
                        "{\"change\":\"changed\",\"path\":\"edit\",\"isDir\":false,\"fields\":[\"digest\"]}",
                        "{\"change\":\"moved\",\"path\":\"pics/x\",\"to\":\"photos/x\"",
                        "\"statistics\":{\"files\":3,");
        assertThat(run(3, "cairn scan -s -a sha1 c a; cairn diff --exit-code a.ajfs c")
                        .err())
                .contains("different hash algorithms");
    }

    @Test
    void tosyncGoesByPathOrByContent() throws Exception {
        assertThat(run("cairn tosync a.ajfs b.ajfs").lines()).containsExactly("edit", "gone", "pics/x");
        assertThat(run("cairn tosync a.ajfs b").lines()).containsExactly("edit", "gone", "pics/x");
        assertThat(run("cairn tosync a b").err()).contains("only paths and sizes");
        assertThat(run("cairn tosync --hash -0 a.ajfs b").out()).isEqualTo("edit\0gone\0");
        assertRefused(1, "cairn scan -s -a sha1 c b 2>log; cairn tosync a.ajfs c", "SHA-1", "SHA-256");
    }

    @Test
    void dupesNamesEachMembersSnapshot() throws Exception {
        assertThat(run("cairn dupes a.ajfs b.ajfs").lines())
                .contains("[0]: a.ajfs: pics/x", "[1]: b.ajfs: photos/x", "Count: 2");
        assertThat(run("cairn dupes -t a.ajfs b.ajfs").out())
                .contains("  a.ajfs: pics\n  b.ajfs: photos\n", " x     [4355a46b");
        assertThat(run("cairn dupes --json --min-size 3 a.ajfs b.ajfs").out())
                .containsIgnoringWhitespaces("{\"groups\":[]}");
        assertRefused(1, "cairn dupes a.ajfs ./a.ajfs", "twice");
        assertThat(run("cairn scan -s sub a/pics; cairn dupes a.ajfs sub").err())
                .contains("its own copy");
    }

    @Test
    void dupesSortsBySizeAndWarnsWhenItHasOnlyNames() throws Exception {
        assertThat(run("cp a/gone a/gone2; cp a/pics/x a/x2; cairn scan -s a; cairn dupes --json --largest-first")
                        .out()
                        .replaceAll("\\s", ""))
                .containsSubsequence(
                        "\"size\":4,", "\"path\":\"gone\"", "\"path\":\"gone2\"", "\"size\":2,", "\"path\":\"x2\"");
        assertThat(run("cairn scan plain a; cairn dupes --dirs plain").err()).contains("only names were compared");
        assertThat(run("cairn search --ipath 'PICS/*'").lines()).containsExactly("pics/x");
    }

    @Test
    void pendingDigestsAreNeverPassedOverInSilence() throws Exception {
        run(3, "chmod 0 a/edit; unprivileged cairn scan --hash db.ajfs a");
        for (String command :
                new String[] {"tosync b.ajfs", "dupes", "search -s 0", "verify", "export --format hashdeep -"}) {
            assertThat(run(3, "cairn " + command).err()).as(command).contains("pending");
        }
        assertThat(run(3, "cairn diff --exit-code -i x db.ajfs b.ajfs").err()).contains("pending");
        assertThat(run("chmod 644 a/edit; mv a/edit a/moved; cairn diff --moves db.ajfs")
                        .err())
                .contains("pending");
    }

    @Test
    void searchAndTreeSayWhatTheyCannotDo() throws Exception {
        assertThat(run("cairn search a.ajfs -t f --size -4 --after 1h -0").out())
                .isEqualTo("edit\0pics/x\0");
        assertRefused(2, "cairn search a.ajfs --size 1.5k", "--size", "1.5k");
        assertRefused(1, "cairn scan a 2>log; cairn search --hash 00", "no hash table");
        assertThat(run("cairn tree pics/").lines()).startsWith("pics").endsWith("1 directory, 1 file");
        assertRefused(1, "cairn tree a.ajfs nothing", "nothing: not in a.ajfs");
    }
}
