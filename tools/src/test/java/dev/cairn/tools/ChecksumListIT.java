package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.testing.Depth.ThoroughOnly;
import org.junit.jupiter.api.Test;

/** Checksum lists, to and from the programs that people have. */
class ChecksumListIT extends ShellCase {
    private static final String TREE = """
            mkdir -p t/sub; cd t
            for name in - ' lead' '*star' 'a\\b' $'new\\nline' $'Icon\\r' $'caf\\xe9' 'a, (b) = c' '#hash' sub/plain; do
                echo "$name" > "./$name"
            done
            cd ..
            """;

    @Test
    void sha256sumAcceptsAnExportAndSoDoesVerify() throws Exception {
        run(TREE + "cairn scan -s t; cairn export --format sha256sum SUMS");
        assertThat(run("cd t; sha256sum --strict -c ../SUMS | grep -ac OK").lines())
                .containsExactly("10");
        assertThat(run("cairn verify SUMS t").err()).contains("10 intact");

        Result changed = run(1, "echo x > t/sub/plain; rm t/-; echo nonsense >> SUMS; cairn verify - t < SUMS");
        assertThat(changed.lines()).containsExactly("missing: -", "different: sub/plain");
        assertThat(changed.err()).contains("standard input: line 11: expected");
        assertRefused(1, "cairn export --format sha1sum SUMS", "SHA-256, not SHA-1");
    }

    @Test
    @ThoroughOnly
    void readsWhatEachProgramWrites() throws Exception {
        run(TREE);
        for (String program :
                new String[] {"md5sum", "sha1sum -b", "sha224sum --tag", "sha384sum", "sha512sum --tag"}) {
            assertThat(run("cd t; find . -type f -exec %s {} + > ../SUMS; cairn verify ../SUMS".formatted(program))
                            .err())
                    .as(program)
                    .contains("10 intact");
        }
        assumeInstalled("hashdeep", "openssl");
        run(
                "cd t; rm ./$'new\\nline' ./$'Icon\\r'; hashdeep -r . > ../deep; openssl dgst -sha256 ./a,* sub/* > ../ssl");
        assertThat(run("cairn verify deep t; mv t copy; cairn verify deep copy; cairn verify <(cat ssl deep ssl) copy")
                        .err())
                .contains("8 intact, 0 different, 0 missing, 0 unreadable, 0 bad lines in t", "12 intact");
    }

    @Test
    @ThoroughOnly
    void aListWithoutFilesOrARootIsNoSuccess() throws Exception {
        assertRefused(1, "echo '# nothing' > SUMS; cairn verify SUMS .", "lists no file");
        assertRefused(1, "gzip -k SUMS; cairn verify SUMS.gz .", "not a snapshot", "nor is it a checksum list");
        assertRefused(1, "md5sum SUMS > MD5; cairn verify MD5 unmounted", "unmounted");
        assertThat(run(3, "chmod 0 SUMS; unprivileged cairn verify MD5 .").err())
                .contains("1 unreadable");
    }
}
