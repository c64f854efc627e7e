package dev.cairn.dbfile;

import static dev.cairn.dbfile.Fixtures.directory;
import static dev.cairn.dbfile.Fixtures.file;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeaderRepairTest {
    @TempDir
    Path directory;

    private Path write(HashAlgorithm algorithm, boolean wide) throws IOException {
        return Fixtures.write(
                directory.resolve("db"), algorithm, List.of(directory("."), file("a", "1")), wide ? 0 : Long.MAX_VALUE);
    }

    @ParameterizedTest
    @CsvSource({"SHA_1, false", "SHA_512, true", ", false", ", true"})
    void rebuildsAHeaderAfterAnyOneFaultOrAWipe(HashAlgorithm algorithm, boolean wide) throws IOException {
        Path file = write(algorithm, wide);
        byte[] good = Files.readAllBytes(file);
        assertThat(HeaderRepair.rebuild(file).corrections()).isEmpty();
        for (int at = 6; at < 68; at++) {
            Fixtures.patch(file, at, (byte) ~good[at]);
            HeaderRepair repair = HeaderRepair.rebuild(file);
            assertThat(repair.corrections()).hasSize(1);
            repair.apply();
            assertThat(file).hasBinaryContent(good);
        }
        Fixtures.patch(file, 0, new byte[68]);
        HeaderRepair.rebuild(file).apply();
        assertThat(file).hasBinaryContent(good);
    }

    @Test
    void blessesNoChangeToTheBodyAndNoTruncation() throws IOException {
        Path file = write(null, false);
        byte[] good = Files.readAllBytes(file);
        for (int at = 68; at < good.length; at++) {
            Fixtures.patch(file, at, (byte) (good[at] ^ 1));
            assertThatThrownBy(() -> HeaderRepair.rebuild(file), "byte %d", at)
                    .isInstanceOf(SnapshotFormatException.class);
            Files.write(file, Arrays.copyOf(good, at));
            assertThatThrownBy(() -> HeaderRepair.rebuild(file)).isInstanceOf(SnapshotFormatException.class);
            Files.write(file, good);
        }
    }

    @Test
    void leavesNewerAndForeignFilesAlone() throws IOException {
        Path file = write(null, false);
        Path backup = directory.resolve("backup");
        HeaderRepair.rebuild(file).saveCurrent(backup);
        Fixtures.patch(file, 4, (byte) 2);
        assertThatThrownBy(() -> HeaderRepair.rebuild(file)).hasMessageContaining("version 2");
        assertThatThrownBy(() -> HeaderRepair.restore(file, backup)).hasMessageContaining("version 2");
        Files.writeString(file, "a letter ".repeat(100));
        assertThatThrownBy(() -> HeaderRepair.restore(file, backup)).hasMessageContaining("not a snapshot");
    }

    @Test
    void restoresASavedHeaderAndSavesOverNothingElse() throws IOException {
        Path file = write(null, false);
        Fixtures.patch(file, 6, new byte[62]);
        byte[] damaged = Files.readAllBytes(file);
        HeaderRepair repair = HeaderRepair.rebuild(file);
        Path notes = Files.writeString(
                directory.resolve("notes"), "precious ".repeat(8).substring(0, 68));
        assertThatThrownBy(() -> repair.saveCurrent(notes)).hasMessageContaining("not a saved header");
        assertThatThrownBy(() -> HeaderRepair.restore(file, notes)).hasMessageContaining("not a saved header");

        repair.saveCurrent(directory.resolve("backup"));
        repair.apply();
        assertThatThrownBy(repair::apply).hasMessageContaining("changed since");
        HeaderRepair.restore(file, directory.resolve("backup")).apply();
        assertThat(file).hasBinaryContent(damaged);
    }
}
