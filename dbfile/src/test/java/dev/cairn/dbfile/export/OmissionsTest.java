package dev.cairn.dbfile.export;

import static dev.cairn.dbfile.HashAlgorithm.SHA_256;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.scan.TreeScanner;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OmissionsTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @EnumSource(names = {"HASHDEEP", "SHA256SUM"})
    void aListTellsADamagedDigestFromAPendingOne(ExportFormat format) throws IOException {
        Path root = Files.createDirectory(directory.resolve("tree"));
        for (String name : List.of("a", "b", "c")) {
            Files.writeString(root.resolve(name), name);
        }
        Path file = directory.resolve("db");
        TreeScanner.builder().hash(SHA_256).build().scan(root, file);
        List<String> omitted = new ArrayList<>();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try (Snapshot snapshot = Snapshot.open(file)) {
            HashTable table = snapshot.inner().layout().hashes();
            Fixtures.patch(file, table.rowOffset(0) + HashTable.INDEX_BYTES, new byte[4]);
            Fixtures.patch(file, table.rowOffset(1) + HashTable.INDEX_BYTES, new byte[SHA_256.digestBytes()]);

            Exporter exporter = Exporter.of(format).onOmission((path, reason) -> omitted.add(path + " " + reason));
            assertThat(exporter.write(snapshot, out)).isEqualTo(2);
        }

        assertThat(omitted).containsExactly("a DAMAGED", "b PENDING");
        assertThat(out.toString(UTF_8).lines().filter(line -> !line.startsWith("%") && !line.startsWith("#")))
                .singleElement()
                .asString()
                .contains(Fixtures.digest(SHA_256, "c").toString());
    }
}
