package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FilesIT extends ShellCase {

    @BeforeEach
    void index() throws Exception {
        assertThat(run("mkdir -p r/d; touch r/d/f r/f; cairn files list r").lines())
                .containsExactly("d\t0\td", "f\t0\td/f", "f\t1\tf");
    }

    @Test
    void rescanShowsAndAppliesChanges() throws Exception {
        assertThat(run("rm r/d/f; touch r/new; cairn files rescan r").lines())
                .containsExactly("-\tf\t0\td/f", "+\tnew\t0\tnew");
        assertThat(run(1, "cairn files rescan r --policy remove").lines()).containsExactly("+\tnew\t0\tnew");
        run("test -e r/new; cairn files rescan r --policy remove --yes; test ! -e r/new");
        assertThat(run("cairn files locate r f --index 1").out()).endsWith("/r/f\n");
        assertRefused(1, "cairn files locate r f", "no item has the ID f[0]");
        run("rm -r r/.cairn; cairn files rescan r --policy remove --yes; test -e r/f");
    }

    @Test
    void anUnreadableDirectoryIsNotAnEmptyOne() throws Exception {
        Result list = run(3, "chmod 0 r/d; trap 'chmod 755 r/d' EXIT; unprivileged cairn files list r");
        assertThat(list.lines()).contains("f\t0\td/f");
        assertThat(list.err()).contains("d: permission denied");
    }

    @Test
    void aDamagedLogSaysHowToRebuild() throws Exception {
        assertRefused(1, "echo junk | tee r/.cairn/log/* >/dev/null; cairn files list r", "damaged", "--rebuild");
        assertThat(run("cairn files rescan --rebuild r; cairn files list r").lines())
                .hasSize(3);
    }

    @Test
    void rescanRemovesOnlyWhatItListed() throws Exception {
        // The listing overfills the pipe, so the command cannot go on until the late file is there.
        run("""
                mkdir r/new; (cd r/new; seq -f '%0200g' 1000 | xargs touch)
                cairn files rescan r --policy remove --yes | { read -r _; touch r/late; cat >/dev/null; }
                test -e r/late; test ! -e r/new
                """);
    }
}
