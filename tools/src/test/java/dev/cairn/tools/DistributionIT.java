package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.testing.Depth.ThoroughOnly;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The archive, unpacked read-only under an awkward name. */
class DistributionIT extends LauncherCase {
    private static final String NAME = "cairn-" + System.getProperty("cairn.version");
    private static final String TOP = "'a place [1]/" + NAME + "'";

    @BeforeEach
    void unpack() throws Exception {
        run("mkdir 'a place [1]' tree; echo hello >tree/f; tar -xzf '%s/tools/target/%s.tar.gz' -C a*"
                .formatted(CHECKOUT, NAME));
    }

    @Test
    void scansThroughALink() throws Exception {
        assertThat(run("ln -s %s/bin/cairn link; CAIRN_CACHE_DIR= ./link scan db tree; cairn list db".formatted(TOP))
                        .lines())
                .containsExactly(".", "f");
    }

    @Test
    @ThoroughOnly
    void scansThroughALinkWithAndWithoutACache() throws Exception {
        Result result = run("""
                ls a*; chmod -R a-w a*; trap 'chmod -R u+w a*' EXIT; ln -s %s/bin/cairn link
                unset XDG_CACHE_HOME; export HOME=$PWD/'a place [1]'
                unprivileged ./link --version
                export HOME=$PWD/home
                # This run records the cache, which its options must neither stop nor spoil for the next.
                JAVA_TOOL_OPTIONS=-XX:+UseZGC JDK_JAVA_OPTIONS=-XX:+UseCompactObjectHeaders \\
                    unprivileged ./link scan --hash db tree 2>/dev/null
                CAIRN_JAVA_OPTS=-Xlog:class+load unprivileged ./link list db | grep -c 'tools.Main source: shared'
                unprivileged ./link list db
                """.formatted(TOP));
        assertThat(result.lines()).containsExactly(NAME, NAME.replace("cairn-", "cairn "), "1", ".", "f");
        assertThat(result.err()).isEmpty();
    }

    @Test
    void hasTheLicenceAndNoticeOfEachLibrary() throws Exception {
        Result libraries = run("""
                tr : '\\n' <'%s/tools/target/runtime-classpath' | sed 's|.*/||; s|.jar$||' | grep -v ^cairn-
                """.formatted(CHECKOUT));
        Result licensed = run(
                "cd %s/licenses; for each in *; do test -s $each/LICENSE -o -s $each/LICENSE.txt && echo $each; done"
                        .formatted(TOP));
        assertThat(licensed.lines()).isNotEmpty().containsExactlyInAnyOrderElementsOf(libraries.lines());
        assertThat(run("cd %s/licenses; cat parquet-column-*/NOTICE safere-*/LICENSE".formatted(TOP))
                        .out())
                .contains("Apache Parquet Column", "The RE2 Authors");
    }

    @Test
    void hasTheTermsOfTheLibrariesThatParquetEmbeds() throws Exception {
        Result embedded = run("grep -aoE 'shaded/parquet(/[a-z]+){3}/' %s/lib/parquet.jar | sort -u".formatted(TOP));
        assertThat(embedded.lines())
                .containsExactly(
                        "shaded/parquet/com/fasterxml/jackson/",
                        "shaded/parquet/it/unimi/dsi/",
                        "shaded/parquet/net/openhft/hashing/",
                        "shaded/parquet/org/apache/thrift/");
        assertThat(run("cd %s/licenses; ls parquet-*; cat parquet-column-*/LICENSE".formatted(TOP))
                        .out())
                .contains(
                        "parquet-jackson",
                        "fastutil",
                        "zero-allocation-hashing-LICENSE",
                        "Thrift-LICENSE",
                        "Thrift-NOTICE");
    }

    @Test
    void refusesAPathFromWhichJavaCannotRunIt() throws Exception {
        assertRefused(1, launchFrom("in:st"), "a colon");
        assertRefused(1, launchFrom("$'b\\xffd'"), "not UTF-8");
        assertRefused(1, launchFrom("$'\\xf0\\x9f\\x98\\x80'"), "emoji");
    }

    @Test
    void runsQuietlyFromOtherOddPaths() throws Exception {
        Result result = run(launchFrom("$'caf\\xc3\\xa9 %p!'"));
        assertThat(result.out()).startsWith("cairn ");
        assertThat(result.err()).isEmpty();
    }

    private static String launchFrom(String word) {
        return "mkdir %1$s; cp -al %2$s/{bin,lib} %1$s; CAIRN_CACHE_DIR= ./%1$s/bin/cairn --version"
                .formatted(word, TOP);
    }

    @ParameterizedTest
    @ValueSource(strings = {"'c:d %p'", "$'c\\xffd'"})
    @ThoroughOnly
    void recordsAndUsesACacheUnderANameThatTheJvmWouldMisread(String word) throws Exception {
        Result result =
                run("CAIRN_CACHE_DIR=%s CAIRN_JAVA_OPTS=-Xlog:class+load %s/bin/cairn --version".formatted(word, TOP));
        assertThat(result.out()).contains("tools.Main source: shared");
    }

    @Test
    @ThoroughOnly
    void hasCompletionsAndAManPageForEachCommand() throws Exception {
        assumeInstalled("groff");
        Result result = run("""
                cd %s
                for page in share/man/man1/*; do groff -man -ww -z "$page"; done
                for name in cairn cairn-search cairn-objects-put; do groff -man -Tascii -P-cbou -rLL=200n share/man/man1/$name.1; done
                bash -c 'source completions/cairn.bash; complete -p cairn'
                cmp completions/cairn.zsh <(cairn completion zsh)
                cmp completions/cairn.fish <(cairn completion fish)
                """.formatted(TOP));
        assertThat(result.err()).isEmpty();
        assertThat(result.out())
                .contains(
                        "cairn-objects(1)",
                        "-e, --exp REGEX",
                        "'^projects/.*\\.java$'",
                        "cairn objects put [OPTIONS]",
                        "complete -");
    }
}
