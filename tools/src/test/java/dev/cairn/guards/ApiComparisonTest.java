package dev.cairn.guards;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.guards.ApiComparison.Break;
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
                public enum Kind { A }
                public record Pair(int left, int right) {}
                public interface Listener { void hear(Kind what); }
                public void stop() {}
                void hidden() {}
                public static final class Made { Made(int how) {} }
                static final class Inner { public static final class Open { public void turn() {} } }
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
            { A }                 | { Z }                                          | Api$Kind.A: FIELD_REMOVED
            int right)            | int right, int z)                              | Api$Pair's constructor: CONSTRUCTOR_REMOVED
            class Made            | class Other { } static final class Made        | Api$Made: CLASS_LESS_ACCESSIBLE
            """)
    void aBreakIsNamed(String before, String after, String complaint) throws Exception {
        assertThat(breaksOf(DESCRIPTOR, SOURCE.replace(before, after)))
                .anyMatch(found -> found.change().contains(complaint))
                .allMatch(found -> found.type().equals("Api"));
    }

    @Test
    void aPackageMustStayExported() throws Exception {
        assertThat(breaksOf("module sample {}", SOURCE))
                .contains(new Break("Api", "Api: its package is no longer exported"));
    }

    @Test
    void newMethodsAndConstantsAndChangesInsideAreNoBreak() throws Exception {
        String grown = SOURCE.replace("{ A }", "{ A, Z }")
                .replace("void hidden()", "public void added()")
                .replace("Made(int how)", "Made()")
                .replace("turn()", "spin()");
        assertThat(breaksOf(DESCRIPTOR, grown)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            Use `Diff`.                  | true
            Use `query.Diff.byKind`.     | true
            Pass a `List<Diff>`.         | true
            Diff is outside a span.      | false
            `Other` and Diff and `More`. | false
            Use `DiffStatistics`.        | false
            Use `Other.Diff`.            | false
            """)
    void onlyATypesOwnNameInACodeSpanAnnouncesIt(String markdown, boolean announces) {
        assertThat(new Break("Diff", "any change").isNamedIn(markdown)).isEqualTo(announces);
    }

    private static List<Break> breaksOf(String descriptor, String source) throws Exception {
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
