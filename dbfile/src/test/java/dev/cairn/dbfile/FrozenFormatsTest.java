package dev.cairn.dbfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.cairn.dbfile.scan.TreeScanner;
import dev.cairn.dbfile.scan.UpdateOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that a release wrote. They never change: a new version of a format adds its own beside them. */
class FrozenFormatsTest {
    static final Path FROZEN = Path.of("src/test/formats/1");

    private static final List<String> ENTRIES = List.of(
            ". 4096 drwxr-xr-x 2024-02-29T12:00:00.500Z -",
            "a 4096 drwxr-xr-x 2024-02-29T12:00:00.500Z -",
            "a/x\uDCE9 3 -rw-r--r-- 1969-12-31T23:59:59.000000001+05:30 a9993e364706816aba3e25717850c26c9cd0d89d",
            "a-link 3 Lrwxrwxrwx 2024-02-29T12:00:00.500Z -",
            "pending 5000000000 -rw-r--r-- 2024-02-29T12:00:00.500Z -");

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"narrow.ajfs, 1", "wide.ajfs, 0x8001"})
    void eachFormOpensWhole(String name, int version) throws IOException {
        try (Snapshot snapshot = Snapshot.open(FROZEN.resolve(name))) {
            snapshot.check();
            assertThat(snapshot.version()).isEqualTo(version);
            assertThat(snapshot.origin().root()).hasToString("/srv/sample");
            assertThat(snapshot.hashAlgorithm()).contains(HashAlgorithm.SHA_1);
            assertThat(snapshot.entries().map(FrozenFormatsTest::describe)).isEqualTo(ENTRIES);
            for (Entry entry : snapshot.entries().toList()) {
                assertThat(snapshot.find(entry.path())).contains(entry);
            }
        }
    }

    private static String describe(Entry entry) {
        String digest = entry.digest().map(Digest::toString).orElse("-");
        return "%s %d %s %s %s".formatted(entry.path(), entry.sizeBytes(), entry.mode(), entry.modified(), digest);
    }

    /** Without its index, a lookup would first verify the checksum, and find the flipped byte. */
    @Test
    void theIndexIsStillUsed() throws IOException {
        Path file = copy("narrow.ajfs");
        Fixtures.patch(file, 70, (byte) 'X');
        Path index = copy("narrow.ajfs.idx");
        try (Snapshot snapshot = Snapshot.open(file)) {
            assertThat(snapshot.find(BytePath.of("pending")).map(Entry::index)).contains(4L);
            assertThat(snapshot.find(BytePath.of("absent"))).isEmpty();
        }
        Files.delete(index);
        try (Snapshot snapshot = Snapshot.open(file)) {
            assertThatExceptionOfType(SnapshotFormatException.class).isThrownBy(() -> snapshot.find(BytePath.ROOT));
        }
    }

    @ParameterizedTest
    @CsvSource({"narrow.ajfs, version 2", "wide.ajfs, version 32770"})
    void aNewerSnapshotIsRefusedByNameAndLeftUntouched(String name, String version) throws IOException {
        Path file = copy(name);
        Fixtures.patch(file, 4, (byte) 2);
        byte[] before = Files.readAllBytes(file);
        TreeScanner scanner = TreeScanner.builder().build();
        assertTooNew(version, () -> Snapshot.open(file));
        assertTooNew(version, () -> HeaderRepair.rebuild(file));
        assertTooNew(version, () -> scanner.resume(file));
        assertTooNew(
                version, () -> scanner.update(file, UpdateOptions.defaults().force(true)));
        assertThat(file).hasBinaryContent(before);
    }

    @Test
    void aNewerIndexIsPassedOverAndLeftUntouched() throws IOException {
        Path index = copy("narrow.ajfs.idx");
        Fixtures.patch(index, 4, (byte) 3);
        byte[] before = Files.readAllBytes(index);
        try (Snapshot snapshot = Snapshot.open(copy("narrow.ajfs"))) {
            assertThat(snapshot.find(BytePath.of("pending"))).isPresent();
            assertTooNew("version 3", snapshot::writeIndex);
        }
        assertThat(index).hasBinaryContent(before);
    }

    @Test
    void aCompanionOpensWhole() throws IOException {
        try (Snapshot snapshot = Snapshot.open(FROZEN.resolve("paired.ajfs"))) {
            snapshot.check();
            Companion companion = snapshot.companion().orElseThrow();
            assertThat(companion.includes()).isEmpty();
            assertThat(companion.excludes()).containsExactly("d:^cache$");
            assertThat(companion.mountPoints()).containsExactly(BytePath.of("disk"));
            List<String> rows = new ArrayList<>();
            for (EntryCursor entry = snapshot.cursor(); entry.next(); ) {
                EntryDetails details = entry.details();
                rows.add("%s %d:%d links %d, %d B, %d:%d, changed %d.%09d -> %s, was %s"
                        .formatted(
                                entry.path(),
                                details.fileSystem(),
                                details.inode(),
                                details.linkCount(),
                                details.diskBytes(),
                                details.ownerId(),
                                details.groupId(),
                                details.changedSeconds(),
                                details.changedNanos(),
                                details.linkTarget().map(BytePath::toString).orElse("-"),
                                entry.digestBeforeDamage().map(Digest::toString).orElse("-")));
            }
            assertThat(rows)
                    .containsExactly(
                            ". 0:2 links 4, 0 B, 0:0, changed 1797822788.805288868 -> -, was -",
                            "a 0:5 links 2, 4096 B, 1000:100, changed 1797822788.805288868 -> -, was -",
                            "disk 1:1 links 2, 0 B, 0:0, changed 1797822788.803555676 -> -, was -",
                            "disk/f 1:2 links 1, 4096 B, 0:0, changed 1797822788.803555676 -> -, was -",
                            "link 0:7 links 1, 0 B, 0:0, changed 1797822788.805288868 -> ../somewhere, was -",
                            "same 0:5 links 2, 4096 B, 1000:100, changed 1797822788.805288868 -> -, was -",
                            "victim 0:6 links 1, 4096 B, 0:0, changed 1797822796.725288952 -> -, was 5e2e97c3c7ba3035c6e6fc3a17e1bc22029c0c3e");
        }
    }

    @Test
    void aNewerCompanionIsPassedOverAndLeftUntouched() throws IOException {
        Path companion = copy("paired.ajfs.meta");
        Fixtures.patch(companion, 4, (byte) 2);
        byte[] before = CompanionFuzzer.withChecksums(Files.readAllBytes(companion));
        Files.write(companion, before);
        Path file = copy("paired.ajfs");
        try (Snapshot snapshot = Snapshot.open(file)) {
            snapshot.check();
            assertTooNew("version 2", () -> {
                throw snapshot.companionProblem().orElseThrow();
            });
        }
        Path tree = Files.createDirectory(directory.resolve("tree"));
        TreeScanner.builder().build().scanReplacing(tree, file);
        TreeScanner.builder().companion(false).build().scanReplacing(tree, file);
        assertThat(companion).hasBinaryContent(before);
    }

    @Test
    void aForgedCompanionGivesAnswersOrFormatExceptions() throws IOException {
        byte[] sound = Files.readAllBytes(FROZEN.resolve("paired.ajfs.meta"));
        assertThat(CompanionFuzzer.withChecksums(sound)).isEqualTo(sound);
        for (int at = 0; at < sound.length; at += 3) {
            byte[] forged = sound.clone();
            forged[at] ^= (byte) 0xFF;
            CompanionFuzzer.fuzzerTestOneInput(forged);
        }
    }

    private Path copy(String name) throws IOException {
        return Files.copy(FROZEN.resolve(name), directory.resolve(name));
    }

    private static void assertTooNew(String version, ThrowingCallable call) {
        assertThatExceptionOfType(SnapshotFormatException.class)
                .isThrownBy(call)
                .withMessageContaining(version)
                .matches(refusal -> refusal.problem() == SnapshotFormatException.Problem.TOO_NEW);
    }
}
