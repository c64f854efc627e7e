package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.testing.Depth.ThoroughOnly;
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
        Result rebuilt = run("cairn files rescan --rebuild r; cairn files list r");
        assertThat(rebuilt.lines()).hasSize(3);
        assertThat(rebuilt.err()).contains("may get new indexes");
        assertThat(run("cairn files rescan --rebuild r").err()).doesNotContain("damaged");
    }

    @Test
    void aRemovalWithoutYesChangesNothingAndOneWithItSparesWhatMoved() throws Exception {
        String everything = "find r -printf '%p %s %C@\\n' | sort";
        String before = run("mv r/d r/e; rm r/f; touch r/e/new; " + everything).out();
        assertThat(run(1, "cairn files rescan r --policy remove").lines())
                .containsExactly(
                        "-\td\t0\td", "-\tf\t0\td/f", "-\tf\t1\tf", "=\te\t0\te", "=\tf\t0\te/f", "+\tnew\t0\te/new");
        assertThat(run(everything).out()).isEqualTo(before);
        assertThat(run("cairn files rescan r --policy remove --yes >/dev/null; cairn files list -0 r")
                        .out())
                .isEqualTo("e\t0\te\0f\t0\te/f\0");
    }

    @Test
    void lostItemsAreListedUntilTheyAreForgotten() throws Exception {
        assertThat(run("rm r/f; cairn files list --lost r").lines()).containsExactly("f\t1\tf");
        assertRefused(2, "cairn files rescan r --forget", "--policy add");
        assertThat(run("cairn files rescan r --policy add --forget; cairn files list --lost r")
                        .out())
                .isEmpty();
    }

    @Test
    void aDatabaseThatCannotBeWrittenIsStillListed() throws Exception {
        Result refused = run("mv r/d r/e; chmod -R a-w r; trap 'chmod -R u+w r' EXIT; unprivileged cairn files list r");
        assertThat(refused.lines()).containsExactly("e\t0\te", "f\t0\te/f", "f\t1\tf");
        assertThat(refused.err()).contains("reading only (permission denied)");

        assumeThat("unshare -rm mount --bind . .");
        assertThat(run("unshare -rm sh -c 'mount --bind r r && mount -o remount,ro,bind r && cairn files locate r f'")
                        .out())
                .endsWith("/r/e/f\n");
    }

    @Test
    @ThoroughOnly
    void anIdThatAFullDiskCannotTakeIsSaidToBeUnsaved() throws Exception {
        assumeThat("unshare -rm mount -t tmpfs none .");
        Result located = run("""
                mkdir disk
                unshare -rm sh -ec 'mount -t tmpfs -o size=2m none disk; mkdir disk/r; cairn files list disk/r
                cd disk/r; seq 200 | xargs touch; cat /dev/zero >../filler 2>/dev/null || cairn files locate . 7'
                """);
        assertThat(located.out()).endsWith("/r/7\n");
        assertThat(located.err()).contains("cannot write to the log of IDs", "is not saved");
    }

    @Test
    void aRemovalKeepsADiskThatWasMountedSinceTheLastScan() throws Exception {
        assumeThat("unshare -rm mount -t tmpfs none .");
        Result removal = run("""
                unshare -rm sh -ec 'mount -t tmpfs none r/d; touch r/d/precious r/junk
                cairn files rescan r --policy remove --yes; test -e r/d/precious'
                """);
        assertThat(removal.lines()).contains("=\tprecious\t0\td/precious", "+\tjunk\t0\tjunk");
    }

    @Test
    void aRemovalGoesOnAfterAFailureAndNamesWhatStays() throws Exception {
        Result removal = run(1, """
                touch r/aa r/d/new r/zz; chmod 555 r/d; trap 'chmod 755 r/d' EXIT
                unprivileged cairn files rescan r --policy remove --yes
                """);
        assertThat(removal.err()).contains("d/new: not deleted: permission denied", "deleted 2 of 3 new items");
        assertThat(run("ls r").lines()).containsExactly("d", "f");
    }

    @Test
    void aRemovalIndexesWhatItSpares() throws Exception {
        run("mv r/d r/e; echo first > r/e/f; cairn files rescan r --policy remove --yes");
        Result later = run("echo edited > new; mv new r/e/f; mkdir r/d; touch r/d/f; cat $(cairn files locate r f)");
        assertThat(later.lines()).containsExactly("edited");
    }

    @Test
    void aRemovalIsMadeThoughNobodyReadsItsList() throws Exception {
        run(1, "touch r/new; without_reader cairn files rescan r --policy remove");
        run("without_reader cairn files rescan r --policy remove --yes; test ! -e r/new");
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
