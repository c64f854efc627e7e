package dev.cairn.tools;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.guards.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/**
 * Types the commands of docs/tutorial.md into one shell, and expects the output that the page shows. Only running times
 * and the name of the working directory may differ. So the page must print no block counts, owners or dates, and its
 * files must be large enough for the length of a directory to vanish in the rounding.
 */
class TutorialIT extends ShellCase {
    private static final Pattern CONSOLE_BLOCK = Pattern.compile("```console\n(.*?)```", Pattern.DOTALL);
    private static final Pattern RUNNING_TIME = Pattern.compile("; (\\d+ min )?[\\d.]+ s$", Pattern.MULTILINE);
    private static final String PROMPT = "$ ";
    private static final String DIRECTORY_ON_THE_PAGE = "/srv/demo";

    /** Like a reader's shell, this one goes on after a failure. */
    private static final String SHELL_SETUP = """
            set +e +o pipefail
            # The JVM would announce these.
            unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS
            # Keeps the last status, for the page's "echo $?".
            show() { local status=$?; printf '%s\\n' "$1"; return $status; }
            """;

    @Test
    void printsWhatThePageShows() throws Exception {
        String shown = transcriptIn(CHECKOUT);
        assertThat(type(shown, "exec 2>&1")).isEqualTo(withoutRunningTimes(shown));
    }

    /** A script depends on statuses and stdout. The messages on stderr are for people, and may be reworded. */
    @Test
    @Release.Needed
    void theReleasedCommandsGiveTheSameResultsAndStatuses() throws Exception {
        Path released = Release.last().checkout();
        String shown = transcriptIn(released);
        String withStatuses = """
                exec 2>/dev/null
                cairn() { command cairn "$@"; local status=$?; echo "status $status"; return $status; }
                """;
        // The option spares the release the recording of a start-up cache.
        String expected =
                type(shown, withStatuses + "export PATH='%s':$PATH CAIRN_JAVA_OPTS=-Xshare:auto".formatted(released));
        assertThat(expected).contains("status 0", "status 1", "status 3");
        run("find . -mindepth 1 -delete");
        assertThat(type(shown, withStatuses)).isEqualTo(expected);
    }

    private static String transcriptIn(Path checkout) throws IOException {
        String shown = CONSOLE_BLOCK
                .matcher(Files.readString(checkout.resolve("docs/tutorial.md")))
                .results()
                .map(block -> block.group(1))
                .collect(joining());
        assertThat(shown).contains(PROMPT + "cairn ");
        return shown;
    }

    /** Runs the commands of a transcript, and returns the transcript of that. */
    private String type(String transcript, String setup) throws Exception {
        String commands = transcript
                .lines()
                .filter(line -> line.startsWith(PROMPT))
                .map(TutorialIT::showAndRun)
                .collect(joining());
        String printed = run(SHELL_SETUP + setup + "\n" + commands).out();
        return withoutRunningTimes(printed.replace(directory.toRealPath().toString(), DIRECTORY_ON_THE_PAGE));
    }

    private static String showAndRun(String line) {
        String quoted = "'" + line.replace("'", "'\\''") + "'";
        return "show " + quoted + "\n" + line.substring(PROMPT.length()) + "\n";
    }

    private static String withoutRunningTimes(String transcript) {
        return RUNNING_TIME.matcher(transcript).replaceAll("; TIME");
    }
}
