package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.testing.Depth.ThoroughOnly;
import org.junit.jupiter.api.Test;

class ScanIT extends ShellCase {

    @Test
    void endsWithOneSummaryLineOnStderr() throws Exception {
        Result scan = run("mkdir t; printf abc > t/f; cairn scan --hash t");
        assertThat(scan.out()).isEmpty();
        assertThat(scan.err()).matches("./db.ajfs: 2 entries, 1 file, 3 B; hashed 1 file, 3 B; .* s\n");
        assertThat(run("cairn list -ms").out())
                .contains("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad, 3, \"f\"");
        assertThat(run("cairn scan --force -sp t").err()).contains("Walking: ", "Hashing: 0/1 files");
    }

    @Test
    void keepsBytesThatAreNotUtf8InArgumentsAndTheWorkingDirectory() throws Exception {
        Result result = run("""
                export LC_ALL=C
                mkdir -p $'w\\xe9/r\\xff'; cd $'w\\xe9'; echo 1 > $'r\\xff/f\\xfe'
                cairn scan --hash $'d\\xfd' $'r\\xff'
                test -f $'d\\xfd'
                cairn list --full -0 $'d\\xfd'
                """);
        assertThat(result.out()).endsWith("/w\351/r\377/f\376\0");
        assertThat(result.err()).contains("d\\xfd: 2 entries", "hashed 1 file");
    }

    @Test
    void thePortableReaderWritesTheSameEntriesWithoutAWarning() throws Exception {
        String java = System.getProperty("java.home") + "/bin/java -cp " + CHECKOUT + "/tools/target/cairn.jar";
        Result result = run("""
                mkdir -p $'t/d\\xe9' t/café; echo 1 > $'t/d\\xe9/f'; mkfifo t/pipe; ln -s .. t/up; chmod 1777 t/café
                cairn scan -s native t
                LC_ALL=C %s dev.cairn.tools.Main scan -s portable t
                cmp <(cairn list -m native; cairn list -ms native) <(cairn list -m portable; cairn list -ms portable)
                """.formatted(java));
        assertThat(result.err()).hasLineCount(2);
    }

    @Test
    void namesWhatItCannotReadAndResumesLater() throws Exception {
        run(
                "mkdir -p t/locked t/blind; touch t/blind/f; echo 1 > t/secret; chmod 0 t/locked t/secret; chmod 444 t/blind");
        assertThat(run(3, "unprivileged cairn scan --hash t").err())
                .contains("locked: permission denied", "blind/f: permission denied", "secret: permission denied")
                .contains("3 could not be read");
        assertThat(run("cairn info").lines()).contains("Pending count:   1");
        assertThat(run("chmod -R u+rwx t; cairn resume; cairn info").lines()).contains("Pending count:   0");
    }

    @Test
    @ThoroughOnly
    void goesAnyDepthOnFewDescriptors() throws Exception {
        Result result = run("""
                trap 'rm -rf t' EXIT
                (mkdir t; cd t; for i in 1 2 3; do p=$(printf 'deep/%.0s' $(seq 700)); mkdir -p $p; cd -P $p; done; echo 1 > f)
                cairn --version >/dev/null
                ulimit -n 40
                cairn scan --hash --threads 4 t
                """);
        assertThat(result.err()).contains("2102 entries", "hashed 1 file");
    }

    @Test
    void anInterruptedHashLeavesASnapshotToResume() throws Exception {
        run("mkdir t; echo 1 > t/a; truncate -s 200G t/z");
        for (String signal : new String[] {"INT", "KILL"}) {
            Result result = run(signal.equals("INT") ? 130 : 137, """
                    interruptible cairn scan --force --hash -p t 2>log &
                    until_true 'grep -qs Hashing log'
                    kill -%s $!; trap 'cat log; rm log' EXIT; wait $!
                    """.formatted(signal));
            assertThat(result.out().contains("'cairn resume' finishes")).isEqualTo(signal.equals("INT"));
            assertThat(run("cairn check; ls -A").lines())
                    .containsExactly("./db.ajfs: OK, 3 entries", "db.ajfs", "db.ajfs.meta", "t");
        }
        assertThat(run("rm t/z; cairn resume; cairn list -ms").out()).contains("\"a\"");
    }

    @Test
    void aScanKilledDuringTheWalkSparesTheOldFileAndIsTidiedAfter() throws Exception {
        // Nobody reads stderr, so the walk blocks while it prints its warnings.
        run("""
                mkdir t; (cd t; seq -f '%0200g' 600 | xargs mkdir -m 0); echo precious > db.ajfs
                mkfifo stalled; exec 7<>stalled
                unprivileged sh -c 'echo $$ > pid; exec cairn scan --force t 2>stalled' &
                read -r -u 7; kill -KILL "$(cat pid)"; wait
                ls .cairn-*.tmp
                """);
        assertThat(directory.resolve("db.ajfs")).hasContent("precious");
        assertThat(run("chmod -R u+rwx t; cairn scan --force t; ls -A").out()).doesNotContain(".tmp");
    }

    @Test
    void readsExcludeRulesAsPeopleSaveThem() throws Exception {
        run("mkdir t; touch t/café t/keep t/x.log 't/e '");
        for (String encode : new String[] {"cat", "iconv -f UTF-8 -t UTF-16", "iconv -f UTF-8 -t UTF-16BE"}) {
            String script = "printf 'café \\t\\r\\n\\r\\ne\\\\  \\nf:log$' | " + encode
                    + " > rules; cairn scan --dry-run --exclude-from rules t";
            assertThat(run(script).lines()).containsExactly(".", "keep");
        }
        assertRefused(2, "printf 'ok\\n\\ncaf\\351\\n' > rules; cairn scan --exclude-from rules t", "rules:3", "UTF-8");
    }

    @Test
    void refusesBadArgumentsInOneLine() throws Exception {
        run("mkdir t; touch f");
        assertRefused(2, "cairn scan", "ROOT");
        assertRefused(2, "cairn scan -s -a md5 t", "md5");
        assertRefused(2, "cairn scan --threads 0 t", "threads");
        assertRefused(2, "cairn scan -e '(' t", "regular expression");
        assertRefused(1, "cairn scan $'no\\nwhere'", "no\\nwhere: no such file");
        assertRefused(1, "cairn scan f/g", "f/g: ");
        assertRefused(1, "cairn scan --force f f", "f: is the root");
        assertRefused(1, "cairn scan f t", "f: already exists", "--force");
        assertRefused(1, "cairn scan missing/db t", "missing/db: no such file");
        assertThat(directory.toFile().list()).containsExactlyInAnyOrder("t", "f");
    }
}
