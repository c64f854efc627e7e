package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Follows each relative link in the README and docs/, to its file and to its heading. */
class ManualLinksTest {
    private static final Pattern CODE_BLOCK = Pattern.compile("(?ms)^ *```.*?^ *```");
    private static final Pattern CODE_SPAN = Pattern.compile("`[^`]*`");
    private static final Pattern HEADING = Pattern.compile("(?m)^#{1,6} +(.+)$");

    /** The target of a link or an image, in place or in a definition such as {@code [name]: target}. */
    private static final Pattern TARGET = Pattern.compile("(?m)(?:\\]\\(|^\\[[^\\]]+\\]: +)([^)\\s]+)");

    @Test
    void everyRelativeLinkResolves() throws IOException {
        assertThat(brokenLinks(Path.of(".."))).isEmpty();
    }

    @Test
    void missingFilesAndHeadingsAreFoundAtAnyDepth(@TempDir Path checkout) throws IOException {
        Path formats = Files.createDirectories(checkout.resolve("docs/formats"));
        Files.writeString(checkout.resolve("README.md"), """
                # Top
                [a](#top) [b](docs/formats/) [c](https://example.org/absent.md) `[d](in-code.md)`
                [e](docs/formats/log.md#the-logs-keys-file) [f](docs/formats/log.md#twice-1)
                [g](#bottom) ![h](absent.png) [on two
                lines](docs/formats/log.md#comment)

                [i]: defined.md
                """);
        Files.writeString(formats.resolve("log.md"), """
                # The log's `.keys` file
                ## Twice
                ## Twice
                ```sh
                # comment
                [a](in-code.md)
                ```
                [b](../../README.md#top) [c](README.md) [d](#twice-2)
                """);
        assertThat(brokenLinks(checkout))
                .containsExactly(
                        "README.md: #bottom",
                        "README.md: absent.png",
                        "README.md: docs/formats/log.md#comment",
                        "README.md: defined.md",
                        "docs/formats/log.md: README.md",
                        "docs/formats/log.md: #twice-2");
    }

    private static List<String> brokenLinks(Path checkout) throws IOException {
        List<String> broken = new ArrayList<>();
        for (Path page : ManualPages.in(checkout)) {
            String prose = CODE_SPAN.matcher(withoutCodeBlocks(page)).replaceAll("");
            for (String target : firstGroups(TARGET, prose)) {
                URI link = URI.create(target);
                if (!link.isAbsolute() && !resolves(page, link)) {
                    broken.add(checkout.relativize(page) + ": " + target);
                }
            }
        }
        return broken;
    }

    private static boolean resolves(Path page, URI link) throws IOException {
        Path file = link.getPath().isEmpty() ? page : page.resolveSibling(link.getPath());
        if (!Files.exists(file)) {
            return false;
        }
        String anchor = link.getFragment();
        return anchor == null || (ManualPages.isPage(file) && anchors(file).contains(anchor));
    }

    /** As GitHub makes them: in lower case, without punctuation, and numbered if a heading comes again. */
    private static Set<String> anchors(Path page) throws IOException {
        Set<String> anchors = new HashSet<>();
        for (String heading : firstGroups(HEADING, withoutCodeBlocks(page))) {
            String words = heading.strip().toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N} _-]", "");
            String plain = words.replace(' ', '-');
            String anchor = plain;
            for (int repeat = 1; !anchors.add(anchor); repeat++) {
                anchor = plain + "-" + repeat;
            }
        }
        return anchors;
    }

    private static String withoutCodeBlocks(Path page) throws IOException {
        return CODE_BLOCK.matcher(Files.readString(page)).replaceAll("");
    }

    private static List<String> firstGroups(Pattern pattern, String text) {
        return pattern.matcher(text).results().map(found -> found.group(1)).toList();
    }
}
