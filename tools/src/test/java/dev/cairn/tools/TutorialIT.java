package dev.cairn.tools;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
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

    /** Like a reader's shell, this one goes on after a failure, and shows errors among the results. */
    private static final String SHELL_SETUP = """
            set +e +o pipefail
            exec 2>&1
            # The JVM would announce these.
            unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS
            # Keeps the last status, for the page's "echo $?".
            show() { local status=$?; printf '%s\\n' "$1"; return $status; }
            """;

    @Test
    void printsWhatThePageShows() throws Exception {
        String shown = CONSOLE_BLOCK
                .matcher(Files.readString(CHECKOUT.resolve("docs/tutorial.md")))
                .results()
                .map(block -> block.group(1))
                .collect(joining());
        assertThat(shown).contains(PROMPT + "cairn ");

        String script = shown.lines()
                .filter(line -> line.startsWith(PROMPT))
                .map(TutorialIT::showAndRun)
                .collect(joining());
        String printed =
                run(SHELL_SETUP + script).out().replace(directory.toRealPath().toString(), DIRECTORY_ON_THE_PAGE);

        assertThat(withoutRunningTimes(printed)).isEqualTo(withoutRunningTimes(shown));
    }

    private static String showAndRun(String line) {
        String quoted = "'" + line.replace("'", "'\\''") + "'";
        return "show " + quoted + "\n" + line.substring(PROMPT.length()) + "\n";
    }

    private static String withoutRunningTimes(String transcript) {
        return RUNNING_TIME.matcher(transcript).replaceAll("; TIME");
    }
}
