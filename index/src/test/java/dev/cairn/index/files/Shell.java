package dev.cairn.index.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;

/** Does to files what people do with other tools. */
final class Shell {
    private Shell() {}

    /** The command that runs a class of the tests in a JVM of its own. */
    static String java(Class<?> main) {
        return "'%s' -XX:TieredStopAtLevel=1 --add-opens java.base/jdk.internal.misc=ALL-UNNAMED -cp '%s' '%s'"
                .formatted(
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        System.getProperty("java.class.path"),
                        main.getName());
    }

    /** Runs a script that must succeed, and returns what it printed. */
    static String run(Path directory, String script) throws IOException, InterruptedException {
        Process process = new ProcessBuilder("bash", "-ec", script)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output.strip();
    }
}
