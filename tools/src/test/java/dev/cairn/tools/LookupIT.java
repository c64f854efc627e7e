package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LookupIT extends ShellCase {

    @BeforeEach
    void scan() throws Exception {
        run("mkdir -p t/d db; touch t/d/f $'t/\\xe9'; cairn scan db/s t");
    }

    @Test
    void printsTheLinesOfListHoweverAPathIsSpelled() throws Exception {
        run(
                "cairn index db/s; test -f db/s.idx; cmp <(cairn list -m db/s) <(cairn lookup db/s ./ d/ \"$PWD/t/d//f\" $'\\xe9')");
    }

    @Test
    void namesAnAbsentPathAndGoesOn() throws Exception {
        Result result = run(1, "cairn lookup db/s d/nothing /d/f d/f");
        assertThat(result.out()).contains("\"d/f\"").hasLineCount(1);
        assertThat(result.err()).contains("d/nothing: not in db/s", "/d/f: not in db/s");
    }

    @Test
    void needsNoIndexAndNoRightToWriteOne() throws Exception {
        assertThat(run("chmod a-w db; unprivileged cairn lookup db/s d/f; ls db")
                        .lines())
                .endsWith("s", "s.meta")
                .hasSize(3);
        assertRefused(1, "trap 'chmod u+w db' EXIT; unprivileged cairn index db/s", "s.idx: permission denied");
    }

    @Test
    void aPathMayBeginWithADash() throws Exception {
        assertThat(run("mkdir dashes; touch dashes/-x; cairn scan d dashes; cairn lookup d -- -x")
                        .out())
                .contains("-x");
        assertRefused(2, "cairn lookup d", "PATH");
    }
}
