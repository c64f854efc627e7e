package dev.cairn.tools;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cairn.testing.Depth;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs scripts in a scratch directory, with the real launcher on the path. Output is read as Latin-1, so that each byte
 * is one character.
 */
abstract class ShellCase {
    static final Path CHECKOUT = Path.of(System.getProperty("cairn.checkout")).normalize();

    /** Root ignores permission bits unless it gives up these capabilities. */
    private static final String FUNCTIONS = """
            unprivileged() {
                if [ "$(id -u)" = 0 ]; then setpriv --bounding-set=-dac_override,-dac_read_search "$@"; else "$@"; fi
            }
            # A command in the background ignores Ctrl-C, and so does every test of a build that was started there.
            interruptible() { exec env --default-signal=INT "$@"; }
            # The script command runs $SHELL, or else sh, which does not pass exported functions on.
            export SHELL=$BASH
            on_terminal() { script -qec "$1" /dev/null </dev/null; }
            without_reader() (exec 7> >(:); wait $!; "$@" >&7)
            until_true() { for _ in $(seq 6000); do eval "$1" && return; sleep 0.01; done; return 1; }
            """;

    private static boolean launcherReady;

    @TempDir
    Path directory;

    @TempDir
    Path streams;

    record Result(int status, String out, String err) {
        List<String> lines() {
            return out.lines().toList();
        }
    }

    /**
     * The first run of the launcher records its start-up cache. That can take a minute beside a build, and it says so on
     * a terminal, so no test should be the one that meets it.
     */
    @BeforeAll
    static synchronized void prepareLauncher() throws IOException, InterruptedException {
        if (!launcherReady) {
            Process first = new ProcessBuilder(CHECKOUT.resolve("cairn").toString(), "--version")
                    .redirectErrorStream(true)
                    .start();
            String output = new String(first.getInputStream().readAllBytes(), ISO_8859_1);
            assertThat(first.waitFor()).as(output).isZero();
            launcherReady = true;
        }
    }

    /** A command on a few files ends before it gains from compiling, which takes a quarter of its processor time. */
    String javaOptions() {
        return Depth.quickOrThorough("-XX:TieredStopAtLevel=1", "");
    }

    Result run(int expectedStatus, String script) throws IOException, InterruptedException {
        Path out = streams.resolve("out");
        Path err = streams.resolve("err");
        Path file = Files.writeString(streams.resolve("script"), FUNCTIONS + script);
        ProcessBuilder builder = new ProcessBuilder("bash", "-e", "-o", "pipefail", file.toString())
                .directory(directory.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().merge("PATH", CHECKOUT.toString(), (path, checkout) -> checkout + ":" + path);
        builder.environment().put("TZ", "UTC");
        if (!javaOptions().isEmpty()) {
            builder.environment().putIfAbsent("CAIRN_JAVA_OPTS", javaOptions());
        }
        Process process = builder.start();
        process.getOutputStream().close();
        if (!process.waitFor(2, TimeUnit.MINUTES)) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            throw new AssertionError("still running: " + script);
        }
        Result result =
                new Result(process.exitValue(), Files.readString(out, ISO_8859_1), Files.readString(err, ISO_8859_1));
        assertThat(result.status()).as("%s%n%s", script, result.err()).isEqualTo(expectedStatus);
        assertThat(result.err()).doesNotContain("\tat ", "WARNING", "internal error");
        return result;
    }

    Result run(String script) throws IOException, InterruptedException {
        return run(0, script);
    }

    /** Expects one line on stderr that has all the words. */
    void assertRefused(int status, String script, String... words) throws IOException, InterruptedException {
        assertThat(run(status, script).err())
                .startsWith("cairn: ")
                .contains(words)
                .hasLineCount(1);
    }

    /**
     * Skips the test unless it has these programs, which a base Debian lacks. {@code .ci/run} must install each, so where
     * {@code CI} is set, a missing one fails the test.
     */
    void assumeInstalled(String... programs) throws Exception {
        for (String program : programs) {
            boolean installed = succeeds("command -v " + program);
            if (!installed && System.getenv("CI") != null) {
                throw new AssertionError(program + " is not installed, though CI is set");
            }
            assumeTrue(installed, program + " is not installed");
        }
    }

    /** A container may forbid tracing even where strace is installed. */
    void assumeStraceWorks() throws Exception {
        assumeInstalled("strace");
        assumeThat("strace -o /dev/null true");
    }

    /** Skips the test unless a command succeeds. */
    void assumeThat(String condition) throws Exception {
        assumeTrue(succeeds(condition), condition);
    }

    private boolean succeeds(String command) throws Exception {
        return run("if " + command + " >/dev/null 2>&1; then echo yes; fi")
                .out()
                .contains("yes");
    }
}
