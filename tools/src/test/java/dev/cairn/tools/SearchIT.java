package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Searches of two disks, of which only {@code one} has an index. */
class SearchIT extends ShellCase {

    @BeforeEach
    void scan() throws Exception {
        run("""
                mkdir -p a/docs a/docs2 b/old
                printf 1 >a/docs/small; printf 12345 >a/docs/large; printf 123 >a/docs2/same; printf 123 >b/old/copy
                touch -d 2021-01-01 a/docs/large; touch -d 2022-01-01 b/old/copy; touch -d 2023-01-01 a/docs2/same
                cairn scan -s one a; cairn scan -s two b; cairn index one
                """);
    }

    @Test
    void namesTheSnapshotOfEachMatchAndOrdersThemAllTogether() throws Exception {
        String digest = "a665a45920422f9d417e4867efdc4fb8a04a1f3fff1fa07e998e86f7f7a27ae3";
        assertThat(run("cairn search one two -s a665a459").lines())
                .containsExactly("one: " + digest + ", \"docs2/same\"", "two: " + digest + ", \"old/copy\"");
        assertThat(run("cairn search one two -t f --sort size --limit 3").lines())
                .containsExactly("one: docs/large", "one: docs2/same", "two: old/copy");
        assertThat(run("cairn search one two -t f --sort time -f | sed \"s|$PWD||\"")
                        .lines())
                .containsExactly("one: /a/docs/small", "one: /a/docs2/same", "two: /b/old/copy", "one: /a/docs/large");
        assertThat(run("cairn search one two -t f --count; cairn search one --limit 2 --count")
                        .lines())
                .containsExactly("4", "2");
        assertRefused(2, "cairn search one --sort name", "neither size nor time");
    }

    @Test
    void keepsBelowAPathHoweverItIsSpelled() throws Exception {
        assertThat(run("cairn search one --under ./docs/").lines()).containsExactly("docs", "docs/large", "docs/small");
        assertThat(run("cairn search one two --under \"$PWD/b/old\" -t f").lines())
                .containsExactly("two: old/copy");
        assertThat(run("cairn search one two --under / -t f --count").lines()).containsExactly("4");
        assertThat(run("cairn search one --under docs -n absent").out()).isEmpty();
        assertRefused(1, "cairn search one --under doc --count", "doc: not in one");
        assertRefused(2, "cairn search one --under ''", "empty");
    }

    @Test
    void jsonHasTheFieldsOfAnExport() throws Exception {
        assumeInstalled("python3");
        run("""
                touch a/$'x\\xe9'; cairn update one
                cairn search one --json >found; cairn export --format json one exported
                cairn search one two -t f --count --json >counts
                python3 - <<'END'
                import json
                found, exported, counts = (json.load(open(name)) for name in ('found', 'exported', 'counts'))
                assert [match.pop('snapshot') for match in found['matches']] == ['one'] * found['count']
                assert found['matches'] == exported['entries'], found
                assert counts == {
                    'count': 5, 'snapshots': [{'snapshot': 'one', 'count': 4}, {'snapshot': 'two', 'count': 1}]}
                END
                """);
    }

    @Test
    void aSnapshotWithoutDigestsLeavesASearchOfSeveralIncomplete() throws Exception {
        Result result = run(3, "cairn scan plain b; cairn search plain one -s a665a459");
        assertThat(result.out()).hasLineCount(1);
        assertThat(result.err()).contains("plain: the snapshot has no hash table");
    }

    @Test
    void aDamagedDigestOrCompanionIsNamed() throws Exception {
        run("printf damage | dd of=one bs=1 seek=$(($(stat -c %s one) - 12)) conv=notrunc status=none");
        Result json = run(3, "cairn search one -n same --json");
        assertThat(json.out()).contains("docs2/same").doesNotContain("hash");
        assertThat(json.err()).contains("one: damaged digests: 1");
        assertThat(run("cp two.meta one.meta; cairn index one 2>&1; cairn search one -s a665a459")
                        .err())
                .contains("one.meta", "belongs to another snapshot");
    }

    @Test
    void damageIsReportedForEachSnapshotAndGivesNoCount() throws Exception {
        run("cp one good; sed -i s/small/smell/ one; sed -i s/copy/cope/ two");
        Result result = run(1, "cairn search one two good -n 'sm*'");
        assertThat(result.lines()).containsExactly("good: docs/small");
        assertThat(result.err()).contains("one: damaged", "two: damaged");
        assertThat(run(1, "cairn search one --count").out()).isEmpty();
    }
}
