package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.testing.Depth.ThoroughOnly;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** No command answers with a plain success when the companion that it would have used is lost. */
class LostCompanionIT extends ShellCase {
    @BeforeEach
    void makeASuspect() throws Exception {
        run(3, """
                mkdir t; echo 1 > t/a; echo 2 > t/b; cp -a t backup; cairn scan --hash t
                echo 9 > t/a; touch -r backup/a t/a; cairn update --rehash
                """);
    }

    @Test
    void anUnreadableOrOlderCompanionKeepsTheGuards() throws Exception {
        Result toSync = run(3, "chmod 0 db.ajfs.meta; unprivileged cairn tosync backup");
        assertThat(toSync.out()).isEmpty();
        assertThat(toSync.err()).contains("permission denied", "suspect files cannot be told", "a: is not listed");
        assertThat(run(3, "unprivileged cairn export --format sha256sum -").err())
                .contains("suspect files cannot");
        assertThat(run(3, "unprivileged cairn check").out())
                .contains("only partly checked")
                .doesNotContain("OK");

        run(3, "chmod 644 db.ajfs.meta; cp db.ajfs.meta older; touch t/c; cairn update");
        assertThat(run(3, "mv -f older db.ajfs.meta; cairn verify").err()).contains("belongs to another snapshot");
        assertThat(run(1, "cairn update").err()).contains("may list suspect files");
    }

    @Test
    void aScriptThatKnowsOnlyOfTheSnapshotStillWorks() throws Exception {
        Result result = run("""
                cairn scan --hash s backup; cp s saved; touch backup/new; cairn update s
                cp saved s; cairn check s; cairn dupes s; cairn update s
                """);
        assertThat(result.err()).contains("belongs to another snapshot");
    }

    @Test
    @ThoroughOnly
    void everyAnswerThatRestsOnADamagedCompanionIsIncomplete() throws Exception {
        run("cairn scan --hash sound t; printf XXXX | dd of=db.ajfs.meta bs=1 seek=70 conv=notrunc");
        for (String query : List.of(
                "info",
                "dupes",
                "du",
                "report page.html",
                "list --more --hash",
                "search --hash 4355",
                "search --name a --json",
                "diff --exit-code db.ajfs sound",
                "tosync sound db.ajfs",
                "export -",
                "export --format hashdeep -")) {
            assertThat(run(3, "cairn " + query).err()).contains("db.ajfs.meta", "going on without it");
        }
    }
}
