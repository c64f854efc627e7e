package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** {@code update}, {@code verify} and {@code fix}. */
class MaintenanceIT extends ShellCase {
    private static final String CORRUPT_A = "touch -r t/a stamp; echo 9 > t/a; touch -r stamp t/a;";

    @BeforeEach
    void scan() throws Exception {
        run("mkdir t; echo 1 > t/a; echo 2 > t/b; echo 3 > t/c; cairn scan --hash t; cp db.ajfs original");
    }

    @Test
    void verifyTellsCorruptFromModifiedAndMissing() throws Exception {
        assertThat(run("cp -a t copy; echo more >> t/b; rm t/c; cairn verify").lines())
                .containsExactly("modified: b", "missing: c");
        Result corrupt = run(1, CORRUPT_A + "cairn verify");
        assertThat(corrupt.lines()).startsWith("corrupt: a");
        assertThat(corrupt.err()).contains("0 intact, 1 corrupt, 1 modified, 1 missing");
        run(1, "cairn verify | true");
        assertThat(run("cairn verify db.ajfs copy").err()).contains("3 intact");
        assertThat(run(3, "chmod 0 copy/a; unprivileged cairn verify copy").err())
                .contains("a: permission denied");
        assertRefused(1, "rm -r t; cairn verify", "no such file");
    }

    @Test
    void updateTrustsSizeAndTimeIfToldToUnlessItRehashes() throws Exception {
        run(
                CORRUPT_A
                        + "cairn update --trust-times -k t/old; cmp t/old original; cmp <(cairn list -ms) <(cairn list -ms original)");
        run(3, "cairn update --trust-times --rehash -e 'old|c'");
        assertThat(run("cairn diff -i f original db.ajfs").lines()).containsExactly("f---- c", "f~~~x a");
    }

    @Test
    void updateRefusesWhatLooksLikeAnUnmountedDisk() throws Exception {
        assertRefused(1, "rm t/*; cairn update -k copy", "has become empty", "force");
        assertRefused(1, "rmdir t; cairn update", "is missing");
        assertRefused(1, "cairn update --force -k db.ajfs", "the snapshot itself");
        assertThat(run("cmp db.ajfs original; ls -A").lines()).containsExactly("db.ajfs", "db.ajfs.meta", "original");
        assertThat(run("cairn update --force; cairn check").out()).contains("0 entries");
    }

    @Test
    void anInterruptedUpdateLeavesTheOldFile() throws Exception {
        run(130, """
                truncate -s 200G t/huge
                interruptible cairn update -p 2>log &
                until_true 'grep -qs Hashing log'
                kill -INT $!; wait $!
                """);
        assertThat(run("cmp db.ajfs original; ls -A").out()).doesNotContain(".tmp");
    }

    @Test
    void fixFinishesThoughNobodyReadsItsOutput() throws Exception {
        run("printf X | dd of=db.ajfs conv=notrunc; without_reader cairn fix --yes; cmp db.ajfs original");
    }

    @Test
    void fixAsksFirst() throws Exception {
        run("dd if=/dev/zero of=db.ajfs bs=1 seek=6 count=62 conv=notrunc; cp db.ajfs damaged");
        assertThat(run(1, "cairn fix --dry-run").lines()).contains("entry count: 0 -> 4");
        run(1, "echo no | cairn fix");
        run("cmp db.ajfs damaged; test ! -e db.ajfs.bak; printf 'yes\\r\\n' | cairn fix; cmp db.ajfs original");
        run("cairn fix --yes --restore db.ajfs.bak; cmp db.ajfs damaged");
        run("cairn fix --yes --restore db.ajfs.before-restore; cmp db.ajfs original");
        run(
                "printf X | dd of=db.ajfs conv=notrunc; cairn fix --yes; cairn fix --yes --restore db.ajfs.bak; grep -q ^XJFS db.ajfs");
    }
}
