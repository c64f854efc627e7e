package dev.cairn.dbfile.scan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ListVerificationTest implements ListListener {
    // The digests of "abc".
    private static final String MD5 = "900150983cd24fb0d6963f7d28e17f72";
    private static final String SHA1 = "a9993e364706816aba3e25717850c26c9cd0d89d";

    @TempDir
    Path directory;

    private Path root;
    private final List<String> findings = new ArrayList<>();

    @BeforeEach
    void makeATree() throws IOException {
        root = directory.resolve("root");
        Files.writeString(Files.createDirectories(root.resolve("sub")).resolve("a b"), "abc");
        Files.writeString(directory.resolve("secret"), "abc");
    }

    @Override
    public void discrepancy(Discrepancy found) {
        findings.add(found.kind() + " " + found.path());
    }

    @Override
    public void badLine(long number, String reason) {
        findings.add(number + ": " + reason);
    }

    private long verify(Charset charset, String list) throws IOException {
        String filled = list.replace("<md5>", MD5)
                .replace("<MD5>", MD5.toUpperCase(Locale.ROOT))
                .replace("<sha1>", SHA1)
                .replace("<root>", root.toString());
        return TreeScanner.builder()
                .threads(3)
                .build()
                .verifyList(new ByteArrayInputStream(filled.getBytes(charset)), root, this);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<md5>  sub/a b",
                "<MD5> *./sub/a b\r\n",
                "<md5> sub//a b\n",
                " <sha1>\tsub\\a b\n",
                "\uFEFF# made by hand\n\n; and more\n<md5>  <root>/sub/a b\n",
                "<md5>  sub/a b \t\n",
                "%%%% size,md5,filename\n## Exported by cairn from \"/mnt/old\"\n3,<md5>,/mnt/old/sub/a b\n",
                "SHA1 (sub/a b) = <sha1>\n",
                "md5(./sub/a b)= <MD5> \r\n",
                "%%%% HASHDEEP-1.0\r\n%%%% size,md5,tiger,sha1,filename\r\n## $ hashdeep\r\n3,<md5>,00,<sha1>,./sub/a b\r\n",
                "%%%% size,md5,filename\n## Invoked from: /mnt/old\n3,<md5>,/mnt/old/sub/a b\n",
                """
                -----BEGIN PGP SIGNED MESSAGE-----
                Hash: SHA256

                <md5>  sub/a b
                -----BEGIN PGP SIGNATURE-----

                iQIz+/=
                -----END PGP SIGNATURE-----
                """
            })
    void readsAListAsPeopleSaveIt(String list) throws IOException {
        assertThat(verify(UTF_8, list)).isOne();
        assertThat(verify(Charset.forName("UTF-16LE"), list)).isOne();
        assertThat(findings).isEmpty();

        Files.writeString(root.resolve("sub/a b"), "abd");
        assertThat(verify(UTF_8, list)).isZero();
        assertThat(findings).containsExactly("CORRUPT sub/a b");
    }

    @Test
    void namesEachBadLineAndGoesOn() throws IOException {
        assertThat(verify(UTF_8, """
                        <md5>0  sub/a b

                        <md5>
                        BLAKE2b (sub/a b) = <md5>
                        SHA256 (sub/a b) = <md5>
                        \\<md5>  sub\\ta b
                        %%%% size,tiger,filename
                        %%%% size,md5,filename
                        three,<md5>,sub/a b
                        4,<md5>,sub/a b
                        <md5>  sub
                        <md5>  sub/a b/c
                        <md5>  sub/a b
                        """)).isOne();
        assertThat(findings)
                .map(finding -> finding.replaceFirst(":.*", ""))
                .containsExactly(
                        "1", "3", "4", "5", "6", "7", "9", "CORRUPT sub/a b", "MODIFIED sub", "MISSING sub/a b/c");
    }

    @Test
    void followsLinksWithinTheRootAndNothingOutOfIt() throws IOException {
        Files.createSymbolicLink(root.resolve("in"), Path.of("sub"));
        Files.createSymbolicLink(root.resolve("file"), root.resolve("in/a b"));
        Files.createSymbolicLink(root.resolve("up"), Path.of(".."));
        Files.createSymbolicLink(root.resolve("out"), directory.resolve("secret"));
        assertThat(verify(UTF_8, "<md5>  in/a b\n<md5>  file\n")).isEqualTo(2);

        List<String> escapes = List.of(
                "../secret", "sub/../../secret", "..\\secret", "<root>/../secret", "<root>x/a", "up/secret", "out");
        assertThat(verify(UTF_8, "<md5>  " + String.join("\n<md5>  ", escapes))).isZero();
        assertThat(findings).hasSameSizeAs(escapes).allMatch(finding -> finding.contains("leads outside"));
    }

    @Test
    void aMissingFileIsNamedAsTheListHasIt() throws IOException {
        assertThat(verify(UTF_8, "<md5>  back\\slash\n")).isZero();
        assertThat(findings).containsExactly("MISSING back\\slash");
    }

    @Test
    void reportsALongListInOrder() throws IOException {
        List<String> names = IntStream.range(0, 2000).mapToObj(i -> "gone" + i).toList();
        assertThat(verify(UTF_8, "<md5>  " + String.join("\n<md5>  sub/a b\n<md5>  ", names)))
                .isEqualTo(1999);
        assertThat(findings)
                .isEqualTo(names.stream().map(name -> "MISSING " + name).toList());
    }

    @Test
    void aCancelledScannerReadsNothing() {
        TreeScanner scanner = TreeScanner.builder().build();
        scanner.cancel();
        assertThatThrownBy(() -> scanner.verifyList(new ByteArrayInputStream(new byte[0]), root, this))
                .isInstanceOf(ScanCancelledException.class);
    }
}
