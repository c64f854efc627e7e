package dev.cairn.jmh.snapshot;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cairn.jmh.data.SyntheticTree;
import dev.cairn.jmh.harness.Answers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.safere.Pattern;
import org.safere.Utf8Input;

/** The two RE2 engines for Java, each searching the bytes of paths for patterns like those that people give. */
@State(Scope.Thread)
@OperationsPerInvocation(RegexBenchmark.PATHS * 4)
public class RegexBenchmark {
    static final int PATHS = 2000;

    private static final List<String> EXPRESSIONS =
            List.of("\\.(txt|jpg)$", "(?i)readme", "^volume1[0-9]*/a", "/[a-f]+/.*\\.tar\\.gz");

    private final List<Pattern> ours =
            EXPRESSIONS.stream().map(Pattern::compile).toList();
    private final List<com.google.re2j.Pattern> theirs =
            EXPRESSIONS.stream().map(com.google.re2j.Pattern::compile).toList();
    private final List<byte[]> paths = new ArrayList<>();

    @Setup
    public void setUp() throws IOException {
        SyntheticTree.walk(PATHS, (path, _) -> paths.add(path.getBytes(UTF_8)));
        Answers.requireEqual(safere(), re2j(), "the number of matches");
    }

    @Benchmark
    public int safere() {
        int found = 0;
        for (Pattern pattern : ours) {
            for (byte[] path : paths) {
                found += pattern.find(Utf8Input.validated(path)) ? 1 : 0;
            }
        }
        return found;
    }

    @Benchmark
    public int re2j() {
        int found = 0;
        for (com.google.re2j.Pattern pattern : theirs) {
            for (byte[] path : paths) {
                found += pattern.matcher(path).find() ? 1 : 0;
            }
        }
        return found;
    }
}
