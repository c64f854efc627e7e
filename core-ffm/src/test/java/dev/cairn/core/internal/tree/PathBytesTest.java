package dev.cairn.core.internal.tree;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class PathBytesTest {

    @Property(seed = "1")
    void anyBytesSurviveAString(@ForAll byte[] bytes) {
        assertThat(PathBytes.encode(PathBytes.decode(bytes))).isEqualTo(bytes);
    }

    @Property(seed = "2")
    void anyNamesSurviveAPath(@ForAll("names") List<String> names, @ForAll boolean absolute) {
        byte[] bytes = ((absolute ? "/" : "") + String.join("/", names)).getBytes(ISO_8859_1);
        assertThat(PathBytes.of(PathBytes.toPath(bytes))).isEqualTo(bytes);
    }

    @Provide
    Arbitrary<List<String>> names() {
        Arbitrary<String> any = Arbitraries.strings()
                .withCharRange('\1', '\377')
                .excludeChars('/')
                .ofMinLength(1)
                .ofMaxLength(6);
        return Arbitraries.oneOf(any, Arbitraries.of(".", "..", "tmp", "%2F"))
                .list()
                .ofMinSize(1)
                .ofMaxSize(4);
    }

    @Example
    void aSurrogateThatStandsForNoByteIsRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> PathBytes.encode("a\uD800"));
    }

    @Example
    void onlyPlainNamesAreBelowTheRoot() {
        assertThat(List.of("a", "a/b", "...", ".a/b.")).allMatch(PathBytesTest::isBelowRoot);
        assertThat(List.of("", ".", "..", "/a", "a/", "a//b", "a/../b", "./a", "a\0"))
                .noneMatch(PathBytesTest::isBelowRoot);
    }

    private static boolean isBelowRoot(String path) {
        return PathBytes.isBelowRoot(path.getBytes(ISO_8859_1));
    }
}
