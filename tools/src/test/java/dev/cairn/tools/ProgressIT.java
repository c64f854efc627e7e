package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Progress in a pseudo-terminal. */
class ProgressIT extends ShellCase {
    private static final String ERASE_LINE = "\r\033[K";

    /** What follows the last erasure is no progress, but the summary. */
    private static List<String> drawings(String screen) {
        return Stream.of(screen.substring(0, screen.lastIndexOf(ERASE_LINE)).split(Pattern.quote(ERASE_LINE)))
                .skip(1)
                .toList();
    }

    @Test
    void followsTheWidthOfTheTerminalAsItChanges() throws Exception {
        // The file is a hole that takes far longer to hash than the test lasts.
        String screen = run("""
                mkdir tree; truncate -s 1T tree/hole
                cat >session <<'END'
                stty cols 60; cairn scan --hash db tree & scan=$!
                until_true 'grep -q "Hashing.* of " screen' && stty cols 20 && until_true 'grep -q "files[^,]" screen'
                kill $scan; wait
                END
                export -f until_true; script -qefc 'bash session' screen </dev/null
                """).out();
        List<String> drawn = drawings(screen);
        assertThat(drawn).allMatch(line -> line.length() < 60).anyMatch(line -> line.length() > 20);
        assertThat(drawn.getLast()).isEqualTo("Hashing: 0/1 files");
    }

    @Test
    void leavesTheCuttingToATerminalOfUnknownWidth() throws Exception {
        String screen = run("mkdir tree; touch tree/f; on_terminal 'stty cols 0; cairn scan --hash db tree'")
                .out();
        assertThat(drawings(screen))
                .isNotEmpty()
                .allMatch(line -> line.startsWith("\033[?7l") && line.endsWith("\033[?7h"));
    }
}
