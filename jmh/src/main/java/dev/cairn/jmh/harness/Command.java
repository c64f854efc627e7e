package dev.cairn.jmh.harness;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A whole process to time. A failure is an error, so that no figure comes from a command that did not work. */
public record Command(List<String> words, String javaOptions) implements Timing.Contender {

    public static Command of(Object... words) {
        return new Command(Arrays.stream(words).map(Object::toString).toList(), "");
    }

    /** The launcher, as a user runs it. */
    public static Command cairn(Object... arguments) {
        List<Object> words = new ArrayList<>(List.of(launcher()));
        words.addAll(List.of(arguments));
        return of(words.toArray());
    }

    public static String launcher() {
        return System.getProperty("cairn.home") + "/cairn";
    }

    /** A pipeline, which sees the arguments as $1 and so on. */
    public static Command shell(String script, Object... arguments) {
        List<Object> words = new ArrayList<>(List.of("bash", "-o", "pipefail", "-c", script, "bash"));
        words.addAll(List.of(arguments));
        return of(words.toArray());
    }

    /** Runs a class of this module in a new JVM, with this JVM's long options, such as {@code --add-opens}. */
    public static Command java(List<String> options, Class<?> main, Object... arguments) {
        List<Object> words = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/java"));
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> option.startsWith("--"))
                .forEach(words::add);
        words.addAll(options);
        words.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
        words.addAll(List.of(arguments));
        return of(words.toArray());
    }

    public Command withHeap(String size) {
        return new Command(words, "-Xmx" + size);
    }

    /** Runs it with the output discarded, and returns the nanoseconds that it took. */
    @Override
    public long time() throws IOException {
        return run(Redirect.DISCARD);
    }

    /** Runs it, and returns its output, a character for each byte. */
    public String output() throws IOException {
        Path file = Files.createTempFile("cairn-bench", ".out");
        try {
            run(Redirect.to(file.toFile()));
            return Files.readString(file, StandardCharsets.ISO_8859_1);
        } finally {
            Files.delete(file);
        }
    }

    private long run(Redirect output) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(words).redirectOutput(output);
        builder.environment().put("CAIRN_JAVA_OPTS", javaOptions);
        long start = System.nanoTime();
        Process process = builder.start();
        String errors = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
        int status = process.onExit().join().exitValue();
        long elapsed = System.nanoTime() - start;
        if (status != 0) {
            throw new IOException(words + " ended with " + status + ": " + errors);
        }
        return elapsed;
    }
}
