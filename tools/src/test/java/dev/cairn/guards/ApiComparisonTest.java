package dev.cairn.guards;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Breaks a small library on purpose, in each way that the comparison is there to notice. */
class ApiComparisonTest {
    private static final String DESCRIPTOR = "module sample { exports sample; }";
    private static final String SOURCE = """
            package sample;
            public class Api {
                public enum Returned { A }
                public enum CalledBack { B }
                public enum Option { C }
                public record Pair(int left, int right) {}
                public interface Listener { void hear(CalledBack what); }
                public sealed interface Shape { record Dot() implements Shape {} }
                public java.util.List<Returned> run(Option option) { return null; }
                public void stop() {}
                void hidden() {}
                public static final class Made { Made(int how) {} }
            }
            """;

    @TempDir
    static Path directory;

    private static Path released;

    @BeforeAll
    static void buildRelease() throws IOException {
        released = jarOf(DESCRIPTOR, SOURCE);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            public void stop() {} | void stop() {}                                 | METHOD_LESS_ACCESSIBLE
            public void stop() {} | public void stop(int how) {}                   | METHOD_REMOVED
            public void stop() {} | public void stop() throws Exception {}         | METHOD_NOW_THROWS_CHECKED_EXCEPTION
            void hear(            | void more(); void hear(                        | METHOD_ADDED_TO_INTERFACE
            { A }                 | { A, Z }                                       | Returned changed its constants
            { B }                 | { B, Z }                                       | CalledBack changed its constants
            int right) {}         | int right, int z) { public Pair(int a, int b) { this(a, b, 0); } } | Pair changed its components
            int left, int right   | int right, int left                            | Pair changed its components
            record Dot()          | record Line() implements Shape {} record Dot() | Shape changed its subtypes
            """)
    void aBreakIsNamed(String before, String after, String complaint) throws Exception {
        assertThat(breaksOf(DESCRIPTOR, SOURCE.replace(before, after))).anyMatch(line -> line.contains(complaint));
    }

    @Test
    void aPackageMustStayExported() throws Exception {
        assertThat(breaksOf("module sample {}", SOURCE)).contains("sample is no longer exported");
    }

    @Test
    void newMethodsAndOptionsAndChangesInsideAreNoBreak() throws Exception {
        String grown = SOURCE.replace("{ C }", "{ C, Z }")
                .replace("void hidden()", "public void added()")
                .replace("Made(int how)", "Made()");
        assertThat(breaksOf(DESCRIPTOR, grown)).isEmpty();
    }

    private static List<String> breaksOf(String descriptor, String source) throws Exception {
        return ApiComparison.breaks(List.of(released), List.of(jarOf(descriptor, source)));
    }

    private static Path jarOf(String descriptor, String source) throws IOException {
        Path work = Files.createTempDirectory(directory, "version");
        Path descriptorFile = Files.writeString(work.resolve("module-info.java"), descriptor);
        Path sourceFile = Files.writeString(work.resolve("Api.java"), source);
        Path jar = work.resolve("sample.jar");
        run("javac", "-d", work + "/classes", descriptorFile.toString(), sourceFile.toString());
        run("jar", "--create", "--file", jar.toString(), "-C", work + "/classes", ".");
        return jar;
    }

    private static void run(String tool, String... arguments) {
        assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
                .isZero();
    }
}
