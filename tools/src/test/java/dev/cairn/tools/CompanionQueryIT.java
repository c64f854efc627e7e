package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.scan.TreeScanner;
import dev.cairn.testing.Depth.ThoroughOnly;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What the companion file adds to {@code dupes}, {@code info}, {@code diff}, {@code tosync} and {@code export}. */
class CompanionQueryIT extends ShellCase {
    private static final List<String> QUERIES =
            List.of("dupes", "dupes -d", "info", "diff", "tosync db.ajfs t", "export --format ncdu -");

    /** The link lies among enough unchanged entries that a comparison would skip them as a block. */
    private static final String TWIN_TREES = """
            mkdir -p t/a; (cd t/a; touch $(seq 100 199)); echo x > t/a/f; ln -s release-1 t/a/150-current; cp -a t/a t/b
            """;

    @Test
    void hardLinksAreOneFile() throws Exception {
        run("mkdir t; echo 1234 > t/f; ln t/f t/same; cairn scan -s t");
        assertThat(run("cairn dupes").lines()).containsExactly("Total size of all duplicates: 0 [0 B]");
        assertThat(run("cairn info").out()).contains("Duplicate files: 0", "Save size:     0 B");
        assertThat(run("cairn dupes --hard-links").lines()).contains("[0]: f", "[1=0]: same", "Total Size: 5 [5 B]");
        assertThat(run("cairn dupes --hard-links --json").out()).containsIgnoringWhitespaces("\"same\",\"sameAs\":0");
        assertThat(run("cp t/f t/twin; cairn update >log; cairn dupes").lines())
                .contains("[0]: f", "[1]: twin", "Count: 2");
        assertThat(run("rm db.ajfs.meta; cairn dupes").lines()).contains("[1]: same", "Count: 3");
    }

    @Test
    void aLinkedDirectoryIsNoCopy() throws Exception {
        run("mkdir -p t/a/sub; echo 1 > t/a/sub/f; echo 2 > t/a/g; cp -al t/a t/b; cairn scan -s t");
        assertThat(run("cairn dupes -d").out()).doesNotContain("Signature");
        assertThat(run("cairn dupes -d --hard-links").out())
                .contains("\n  a\n= b\n\n")
                .containsOnlyOnce("Signature");
        assertThat(run("cp -a t/a t/c; cairn update >log; cairn dupes -d").out())
                .contains("\n  a\n  c\n\n")
                .containsOnlyOnce("Signature");
    }

    @Test
    void aFileIsNoCopyOfItselfInAnotherSnapshot() throws Exception {
        run("mkdir a; echo 1 > a/f; cairn scan -s a.ajfs a; cp -al a b; cairn scan -s b.ajfs b");
        assumeThat("[ $(stat -c %W a/f) != 0 ]");
        assertThat(run("cairn dupes a.ajfs b.ajfs; cairn dupes -d a.ajfs b.ajfs")
                        .out())
                .doesNotContain("Hash", "Signature");
        assertThat(run("cairn dupes --hard-links a.ajfs b.ajfs").lines()).contains("[1=0]: b.ajfs: f");
    }

    @Test
    void aBindMountIsNoCopyAndNeitherIsWhatHoldsIt() throws Exception {
        assumeThat("unshare -rm mount --bind . .");
        run("""
                mkdir -p t/a/sub t/b/sub; echo 1 > t/a/sub/f; echo 22 > t/a/g; cp t/a/g t/b/g
                unshare -rm sh -c 'mount --bind t/a/sub t/b/sub && cairn scan -s t'
                """);
        assertThat(run("cairn dupes").out()).contains("[0]: a/g\n[1]: b/g\n").doesNotContain("sub");
        assertThat(run("cairn dupes -d").out()).doesNotContain("Signature");
        assertThat(run("cairn info").out()).contains("Save size:     3 B");
    }

    @Test
    @ThoroughOnly
    void linkTargetsAreCompared() throws Exception {
        run(TWIN_TREES + "cairn scan -s a.ajfs t/a; cairn scan -s t");
        assertThat(run("cairn dupes -t").out()).contains("\n  a\n  b\n");
        run("cd t; ln -sfn release-2 b/150-current; touch -hr a/150-current b/150-current; touch -r a b");
        assertThat(run("cairn diff t/a t/b").out()).isEqualTo("f~~~x 150-current\n");
        assertThat(run("cairn tosync a.ajfs t/b").out()).isEqualTo("150-current\n");
        assertThat(run("cairn scan -s --force t; cairn dupes -d").out()).doesNotContain("Signature");
        assertThat(run("rm a.ajfs.meta; cairn diff a.ajfs t/b; cairn tosync a.ajfs t/b")
                        .out())
                .isEmpty();
    }

    @Test
    @ThoroughOnly
    void ownersAreComparedOnRequest() throws Exception {
        run(TWIN_TREES + "cairn scan t/a");
        assumeThat("chown 12:34 t/a/150");
        assertThat(run("cairn diff --exit-code").out()).isEmpty();
        assertThat(run(1, "cairn diff --owners --exit-code").out()).isEqualTo("f~~~~o 150\n");
        assertThat(run("rm t/a/f; cairn diff --owners -e d -s").out())
                .startsWith("f----- f\nf~~~~o 150\n")
                .containsPattern("Owner or group changed: +1");
        assertThat(run("cairn diff -i o --json").out())
                .containsIgnoringWhitespaces("\"fields\":[\"owner\"]", "\"rightOwner\":{\"uid\":12,\"gid\":34}")
                .doesNotContain("\"path\": \"f\"");
        assertRefused(3, "rm db.ajfs.meta; cairn diff -i o --exit-code", "owners were not compared");
    }

    @Test
    void diffWithTheRootUsesTheStoredFilters() throws Exception {
        run("mkdir -p t/cache; touch t/f t/cache/junk; cairn scan -e 'd:^cache$' t/db t; cp -a t copy; ln -s t alias");
        assertThat(run("for sides in t/db 't/db t' 'alias t/db'; do cairn diff -e 'd~' $sides; done")
                        .out())
                .isEmpty();
        assertThat(run("cairn diff t/db copy").lines()).contains("f++++ cache/junk");
    }

    @Test
    void diffWarnsOfAFilterThatCouldNotBeStored() throws Exception {
        run("mkdir t; touch t/f");
        TreeScanner.builder()
                .filter((_, _) -> false)
                .build()
                .scan(directory.resolve("t"), directory.resolve("db.ajfs"));
        Result result = run("cairn diff");
        assertThat(result.lines()).contains("f++++ f");
        assertThat(result.err()).contains("a program's own").hasLineCount(1);
    }

    @Test
    void ncduGetsDiskUsageAndLinks() throws Exception {
        assumeInstalled("ncdu");
        run("mkdir -p t/d; truncate -s 1G t/hole; seq 9999 > t/f; ln t/f t/d/same; sync t/f; cairn scan t");
        String fields = " -o - | grep -E '\"(hole|f|same)\"' | tr -d '[]' | sed 's/,$//' | sort";
        assertThat(run("cairn export --format ncdu - | ncdu -0 -f -" + fields).out())
                .contains("\"hlnkc\":true", "\"nlink\":2")
                .isEqualTo(run("ncdu -0 t" + fields).out());
        assertThat(run("rm db.ajfs.meta; cairn export --format ncdu -").out())
                .contains("\"dsize\":1073741824")
                .doesNotContain("\"ino\"", "\"dev\"");
    }

    @Test
    void anExportReplacesAnEmptyFileButNoCompanion() throws Exception {
        run("mkdir t; cairn scan t; touch out; cairn export out; test -s out");
        assertRefused(1, "cairn export db.ajfs.meta", "is a companion file");
    }

    @Test
    @ThoroughOnly
    void aDamagedDigestIsNamedAndCountsAsPending() throws Exception {
        run("""
                mkdir t; echo 1 > t/f; cairn scan -s t; cairn scan -s good t
                printf damage | dd of=db.ajfs bs=1 seek=$(($(stat -c %s db.ajfs) - 12)) conv=notrunc status=none
                """);
        for (String query : List.of(
                "dupes",
                "info",
                "list --more --hash",
                "search --hash 4355",
                "diff --exit-code db.ajfs good",
                "tosync db.ajfs t",
                "export -",
                "export --format json -",
                "export --format hashdeep -")) {
            Result result = run(3, "cairn " + query);
            assertThat(result.err()).contains("db.ajfs: damaged digests: 1").doesNotContain("resume");
            assertThat(result.out()).doesNotContain("4355a46b", "f~~~x");
        }
        run("cairn update; cairn dupes");
    }

    @Test
    @ThoroughOnly
    void anotherSnapshotsCompanionIsIgnoredWithOneLine() throws Exception {
        run("mkdir t u; echo 1 > t/f; ln t/f t/g; cairn scan -s --no-meta t; cairn scan other u");
        for (String query : QUERIES) {
            Result without = run("rm -f db.ajfs.meta; cairn " + query);
            Result ignored = run("cp other.meta db.ajfs.meta; cairn " + query);
            assertThat(without.err()).isEmpty();
            assertThat(ignored.out()).isEqualTo(without.out());
            assertThat(ignored.err()).contains("belongs to another snapshot").hasLineCount(1);
        }
    }
}
