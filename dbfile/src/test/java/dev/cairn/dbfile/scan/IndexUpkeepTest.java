package dev.cairn.dbfile.scan;

import static dev.cairn.dbfile.HashAlgorithm.SHA_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.index.IdIndexFile;
import dev.cairn.dbfile.internal.search.SearchIndex;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IndexUpkeepTest {
    private final TreeScanner hashing = TreeScanner.builder().hash(SHA_1).build();

    @TempDir
    Path directory;

    private Path root;
    private Path file;

    @BeforeEach
    void scan() throws IOException {
        root = Files.createDirectory(directory.resolve("tree"));
        Files.writeString(root.resolve("a"), "a");
        file = directory.resolve("db");
        hashing.scan(root, file);
    }

    private void assertIndexHasEveryDigest() throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            SearchIndex index = snapshot.inner().indexes().searchIndex();
            assertThat(index.countUnsoundDigests(_ -> true)).hasValue(0);
        }
    }

    @Test
    void aSmallSnapshotGetsNone() {
        assertThat(IdIndexFile.existsFor(file)).isFalse();
    }

    @Test
    void scanUpdateAndResumeRenewOneWithTheDigests() throws IOException {
        Fixtures.indexed(file);
        hashing.scanReplacing(root, file);
        assertIndexHasEveryDigest();

        Files.writeString(root.resolve("b"), "b");
        hashing.update(file, UpdateOptions.defaults());
        assertIndexHasEveryDigest();

        byte[] pending = new byte[SHA_1.digestBytes()];
        Fixtures.patch(file, Files.size(file) - Integer.BYTES - pending.length, pending);
        hashing.resume(Fixtures.indexed(file));
        assertIndexHasEveryDigest();
    }

    @Test
    void oneThatWasEmptiedIsRenewedEvenThroughALink() throws IOException {
        Files.createFile(directory.resolve("db.idx"));
        hashing.update(Files.createSymbolicLink(directory.resolve("link"), file), UpdateOptions.defaults());

        assertIndexHasEveryDigest();
        assertThat(directory.resolve("link.idx")).doesNotExist();
    }

    @Test
    void oneForLookupsAloneStaysSo() throws IOException {
        Path old = Files.copy(Path.of("src/test/formats/1/narrow.ajfs.idx"), directory.resolve("db.idx"));
        byte[] before = Files.readAllBytes(old);

        TreeScanner.builder().build().scanReplacing(root, file);

        assertThat(Files.readAllBytes(old)).isNotEqualTo(before);
        assertThat(IdIndexFile.existsForSearches(file)).isFalse();
    }

    @Test
    void oneThatCannotBeRenewedIsReportedOnce() throws IOException {
        Fixtures.patch(Path.of(Fixtures.indexed(file) + ".idx"), 4, (byte) 3);
        List<IOException> failures = new ArrayList<>();
        ScanListener listener = new ScanListener() {
            @Override
            public void notice(Notice notice) {
                failures.add(((Notice.IndexNotWritten) notice).cause());
            }
        };

        TreeScanner.builder().hash(SHA_1).listener(listener).build().scanReplacing(root, file);

        assertThat(failures).singleElement().asString().contains("index version 3");
    }
}
