package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** The spellings that scripts written for ajfs use, and names that come from a Mac. */
class AjfsScriptsIT extends ShellCase {
    @Test
    void takesWhatAjfsTakes() throws Exception {
        Result result = run("""
                mkdir -p t/a/b; touch t/a/b/f--g; cairn scan -e "$UNSET" -i f: -a unused t
                cairn tree -l -1 /a/b | tail -1
                cairn -l 0x1 tree db.ajfs '' | tail -1
                cairn search --type F --more=0 -f=F --help=false -e --
                cairn list -fm=1 | grep -c "^{.*$PWD/t"
                rm t/a/b/f--g; cairn diff -i F -i '' -e '' db.ajfs ''
                cairn update --keep-filters -e d: -k ''; ls
                """);
        assertThat(result.lines())
                .containsExactly(
                        "1 directory, 1 file",
                        "2 directories, 0 files",
                        "a/b/f--g",
                        "4",
                        "f---- a/b/f--g",
                        "db.ajfs",
                        "db.ajfs.meta",
                        "t");
        assertRefused(2, "cairn list --more=maybe", "--more", "'maybe'");
        assertRefused(2, "cairn search --name", "--name", "GLOB");
    }

    @Test
    void comparisonsWarnOfNamesThatDifferOnlyInForm() throws Exception {
        run("""
                mkdir -p left/$'\\xc3\\xa9' right/$'e\\xcc\\x81'; touch left/$'\\xc3\\xa9'/f right/$'e\\xcc\\x81'/f
                for n in $(seq 11); do touch left/$'\\xc3\\xa9'$n right/$'e\\xcc\\x81'$n; done
                """);
        Result diff = run("cairn diff -i + left right");
        Result toSync = run("cairn tosync left right");
        assertThat(diff.lines()).hasSize(13);
        assertThat(toSync.lines()).hasSize(12);
        assertThat(diff.err())
                .startsWith("cairn: \303\251: the two sides' names differ only in Unicode form")
                .endsWith("the same goes for 2 more paths\n")
                .hasLineCount(11);
        assertThat(toSync.err()).startsWith(diff.err());
    }

    @Test
    void fishCompletesCommandsFlagsAndFiles() throws Exception {
        assumeInstalled("fish");
        Result result = run("""
                touch photos.ajfs; cairn completion fish >cairn.fish
                HOME=$PWD fish --no-config -c 'source cairn.fish
                    for line in "tos" "-v dupes --la" "objects pu" "files list --la" "list pho" "help ver" "completion f"
                        echo (complete -C "cairn $line" | cut -f 1)
                    end'
                """);
        assertThat(result.lines())
                .containsExactly("tosync", "--largest-first", "put", "", "photos.ajfs", "verify", "fish");
        assertThat(result.err()).isEmpty();
    }

    @Test
    void anUnreadableDirectoryInTheOtherFormKeepsWhatLayUnderIt() throws Exception {
        Result update = run(3, """
                mkdir -p t/$'\\xc3\\xa9' copy/$'e\\xcc\\x81'; echo one >t/$'\\xc3\\xa9'/f; echo two >t/g; cp -p t/g copy
                cairn scan --hash t; chmod 0 copy/e*; trap 'chmod 700 copy/e*' EXIT
                unprivileged cairn update db.ajfs copy
                """);
        assertThat(update.err()).contains("1 kept unseen");
        assertThat(run("cairn search --hash 2c8b08da").out()).endsWith(", \"e\314\201/f\"\n");
    }

    @Test
    void aFlagCompletesItsValuesAndInFishFilesOnlyIfItTakesAPath() throws Exception {
        assumeInstalled("fish");
        Result result = run("""
                cairn completion fish >only.fish
                HOME=$PWD/.home fish --no-config -c 'source only.fish
                    for line in "export --format" "scan -a" "search -t" "files rescan --policy" "search -a" \\
                            "scan --threads" "diff -i" "update -k" "fix --restore" "scan --exclude-from"
                        echo (complete -C "cairn $line " | cut -f 1 | sort)
                    end'
                set +e; source <(cairn completion bash)
                COMP_LINE='cairn export --format js'; COMP_WORDS=($COMP_LINE); COMP_CWORD=3
                _complete_cairn; echo "${COMPREPLY[@]}"
                """);
        assertThat(result.lines())
                .containsExactly(
                        "csv hashdeep json jsonl ncdu parquet sha1sum sha256sum sha512sum",
                        "sha1 sha256 sha512",
                        "d f l p s",
                        "add detect remove",
                        "",
                        "",
                        "",
                        "only.fish",
                        "only.fish",
                        "only.fish",
                        "json jsonl");
    }
}
