package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Behaviour shared by all commands that read a snapshot and print. */
class ReadingIT extends ShellCase {

    @Test
    void aBadFileGetsOneClearLine() throws Exception {
        run("""
                mkdir t; cairn scan good t; : > empty; echo text > foreign; head -c 150 good > short; mkfifo pipe
                cp good newer; printf '\\7' | dd of=newer bs=1 seek=4 conv=notrunc status=none
                """);
        assertRefused(1, "cairn list missing", "missing: no such file");
        assertRefused(1, "cairn info empty", "empty: not a snapshot");
        assertRefused(1, "cairn check foreign", "foreign: not a snapshot");
        assertRefused(1, "cairn resume short", "short: damaged", "truncated");
        assertRefused(1, "cairn list newer", "newer: too new", "version 7");
        assertRefused(1, "cairn list t", "t: is a directory");
        assertRefused(1, "cairn list pipe", "pipe: not a regular file");
        assertThat(run(1, "cairn list -v empty").err()).contains("at dev.cairn.");
    }

    @Test
    void aChangedNameNeverEndsInSuccess() throws Exception {
        run("mkdir t; touch t/README; cairn scan t; LC_ALL=C sed -i s/README/READMY/ db.ajfs");
        assertRefused(1, "cairn list", "db.ajfs", "bad checksum");
    }

    @Test
    void escapesOnATerminalAndNowhereElse() throws Exception {
        run("mkdir t; touch $'t/a\\e[2Jb'; cairn scan t");
        assertThat(run("cairn list").lines()).containsExactly(".", "a\033[2Jb");
        assertThat(run("on_terminal 'cairn list'").lines()).containsExactly(".", "a\\x1b[2Jb");
    }

    @Test
    void aClosedPipeIsQuietAndAFullDiskIsNot() throws Exception {
        run("mkdir t; (cd t; seq -f '%0200g' 2000 | xargs touch); cairn scan t");
        Result head = run("cairn list | head -n 1");
        assertThat(head.out()).isEqualTo(".\n");
        assertThat(head.err()).isEmpty();
        assertRefused(1, "cairn list > /dev/full", "standard output", "No space left");
    }

    @Test
    void aFileTruncatedUnderACommandEndsItWithAClearError() throws Exception {
        run("mkdir t; (cd t; seq -f '%0200g' 4000 | xargs touch); cairn scan t");
        // The pipe fills up, which blocks the command part of the way through the file.
        assertRefused(1, "cairn list | { read -r; truncate -s 100 db.ajfs; cat >/dev/null; }", "db.ajfs", "truncated");
    }
}
