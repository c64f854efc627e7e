package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.testing.Depth.ThoroughOnly;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ExportIT extends ShellCase {

    @BeforeEach
    void scan() throws Exception {
        run("""
                mkdir -p t/d; cd t
                for name in 'a,"b"' '=1+1' ' @x' 'd/back\\slash' $'x\\xe9' $'x\\xea' $'e\\e[2J\\u009b' 'end '; do echo "$name" > "$name"; done
                cd ..; cairn scan --hash t
                """);
    }

    @Test
    void hashdeepAuditsItsExport() throws Exception {
        assumeInstalled("hashdeep");
        run("cairn export --format hashdeep known; cd t; hashdeep -c sha256 -a -l -r -k ../known .");
        run("cairn export --format hashdeep --full full; hashdeep -c sha256 -a -r -k full \"$PWD/t\"");
        run(1, "cd t; echo changed > =1+1; hashdeep -c sha256 -a -l -r -k ../known .");
        assertRefused(
                3, "touch t/$'a\\nb'; cairn update 2>log; cairn export --format hashdeep known", "a\\nb: left out");
        assertRefused(1, "cairn scan --force -s -a sha512 t 2>log; cairn export --format hashdeep known", "SHA-512");
    }

    @Test
    void ncduReadsItsExport() throws Exception {
        assumeInstalled("ncdu");
        Result echoed = run("ln -s nowhere t/link; cairn update; cairn export --format ncdu out; ncdu -0 -f out -o -");
        assertThat(echoed.out().replace("\n", ""))
                .contains("{\"name\":\"x\351\",\"asize\":3", "{\"name\":\"back\\\\slash\",\"asize\":13")
                .containsPattern("\\[\\{\"name\":\"d\"[^]]*slash")
                .containsPattern("\"link\"[^}]*\"notreg\":true");
    }

    @Test
    void csvKeepsNamesAsText() throws Exception {
        assertThat(run("cairn export -").out()).contains(",\"./ @x\"\n", ",./=1+1\n", ",\"a,\"\"b\"\"\"\n", ",x\351\n");
    }

    @Test
    void jsonLinesKeepsNamesApartAndHasTheRoot() throws Exception {
        Result lines = run("cairn export --format jsonl -");
        assertThat(lines.out().split("\n"))
                .hasSize(10)
                .allMatch(line -> line.startsWith("{\"root\":\"/") && line.endsWith("}"));
        assertThat(lines.out()).contains("\"pathBase64\":\"eOk=\"", "\"pathBase64\":\"eOo=\"");
    }

    @Test
    void aSearchSpellsABrokenNameAsAnExportDoes() throws Exception {
        run("mkdir cut; touch $'cut/a\\xe2\\x82z'; cairn scan s cut");
        for (String command : List.of("cairn search --json s", "cairn export --format json s -")) {
            assertThat(run(command).out()).contains("\"a" + "\357\277\275".repeat(2) + "z\"", "\"YeKCeg==\"");
        }
    }

    @Test
    void noCommandSendsANamesControlCharactersToATerminal() throws Exception {
        Result screen = run("""
                mkdir empty; cp -a t t2; cairn scan --hash two t2
                on_terminal 'cairn export -; cairn export --format json -; cairn tree; cairn diff db.ajfs empty 2>log
                    cairn dupes db.ajfs two; cairn dupes -t db.ajfs two; cairn diff --json empty two 2>log'
                """);
        assertThat(screen.out()).contains("[2J").doesNotContain("\033", "\233");
    }

    @Test
    void neverReplacesASnapshotAndLeavesNothingHalfWritten() throws Exception {
        run("cp db.ajfs original; ln -s db.ajfs link; echo old > out");
        assertRefused(1, "cairn export db.ajfs link", "link: is a snapshot");
        assertRefused(1, "cairn export original", "original: is a snapshot");
        assertRefused(1, "ulimit -f 1; cairn export --format json out", "out: ");
        assertThat(run("cmp db.ajfs original; cat out; ls -A").out())
                .startsWith("old\n")
                .doesNotContain(".tmp");
    }

    @Test
    @ThoroughOnly
    void completionWorksInBashAndLoadsInZsh() throws Exception {
        assertThat(run("""
                set +e; source <(cairn completion bash)
                COMP_LINE='cairn dupes --la'; COMP_WORDS=($COMP_LINE); COMP_CWORD=2
                _complete_cairn; echo "${COMPREPLY[@]}"
                """).out()).isEqualTo("--largest-first\n");
        assumeInstalled("zsh");
        assertThat(run("HOME=$PWD zsh -fc 'source <(cairn completion zsh); echo $_comps[cairn]'")
                        .out())
                .contains("_complete_cairn");
    }

    @Test
    void parquetIsIncompleteIfItCannotTellWhichFilesAreInDoubt() throws Exception {
        run("cp db.ajfs.meta earlier; touch -r t/=1+1 stamp; echo =2+2 > t/=1+1; touch -r stamp t/=1+1");
        run(3, "cairn update");
        run("cp db.ajfs.meta sound");
        String export = "unprivileged cairn export --format parquet out";
        assertThat(run(export).err()).contains("=1+1 is suspect");

        for (String harm : List.of(
                "printf XXXX | dd of=db.ajfs.meta bs=1 seek=20 conv=notrunc",
                "chmod 0 db.ajfs.meta",
                "cp earlier db.ajfs.meta")) {
            assertThat(run(3, "cp -f --remove-destination sound db.ajfs.meta; " + harm + "; " + export)
                            .err())
                    .as(harm)
                    .contains("counts none as a copy");
        }
        run(3, "cp sound db.ajfs.meta; chmod 0 't/end '; unprivileged cairn update");
        assertThat(run(3, export).err()).contains("could not read 1 file", "update again first");
    }

    /** What engines read from it is for {@code FleetIT}, which needs them. */
    @Test
    void parquetGoesUnderItsDiskAndDateWithoutAWordOnStderr() throws Exception {
        run("mkdir disk; echo 1 > disk/file; cairn scan -s disk.ajfs disk");
        Result exported = run("cairn export --dataset fleet --disk 'a/b: é' disk.ajfs; tail -c 4 fleet/*/*/*");
        assertThat(exported.err()).isEmpty();
        assertThat(exported.out()).isEqualTo("PAR1");
        assertThat(run("find fleet -type f | sed 's/é/E/'").out())
                .matches("fleet/disk=a%2Fb%3A E/date=\\d{4}-\\d\\d-\\d\\d/entries.parquet\n");
    }
}
