package dev.cairn.guards;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each snippet in a module's Javadoc must also stand in one of its JavadocSnippetsTest classes, which run them. */
class JavadocTest {
    private static final Pattern SNIPPET = Pattern.compile("\\{@snippet[^:]*:");

    @ParameterizedTest
    @ValueSource(strings = {"core-ffm", "dbfile", "index"})
    void everySnippetIsRunByATest(String module) throws IOException {
        String tested = withoutLayout(String.join("", read(module + "/src/test/java", "JavadocSnippetsTest.java")));
        List<String> snippets = new ArrayList<>();
        for (String source : read(module + "/src/main/java", ".java")) {
            SNIPPET.matcher(source).results().forEach(start -> snippets.add(bodyAt(source, start.end())));
        }
        assertThat(snippets).isNotEmpty().allMatch(snippet -> tested.contains(withoutLayout(snippet)));
    }

    /** The text up to the brace that closes the tag, without the comment's margin. */
    private static String bodyAt(String source, int start) {
        int end = start;
        for (int depth = 1; depth > 0; end++) {
            depth += source.charAt(end) == '{' ? 1 : source.charAt(end) == '}' ? -1 : 0;
        }
        return source.substring(start, end - 1).replaceAll("(?m)^ *\\*", "");
    }

    private static String withoutLayout(String java) {
        return java.replaceAll("(?m)^ *assertThat[^;]*;", "").replaceAll("\\s", "");
    }

    private static List<String> read(String directory, String suffix) throws IOException {
        List<String> sources = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("..", directory))) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(suffix)).toList()) {
                sources.add(Files.readString(file));
            }
        }
        return sources;
    }
}
