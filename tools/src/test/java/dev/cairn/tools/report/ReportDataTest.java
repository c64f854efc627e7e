package dev.cairn.tools.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.FileMode;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotWriter;
import dev.cairn.dbfile.query.DiskUsage;
import dev.cairn.testing.Depth.ThoroughOnly;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportDataTest {
    @TempDir
    Path directory;

    private Snapshot snapshot(String name, Map<String, Integer> fileSizes) throws IOException {
        OffsetDateTime time = OffsetDateTime.parse("2024-01-01T00:00Z");
        try (SnapshotWriter writer = SnapshotWriter.create(directory.resolve(name), BytePath.of("/srv"))) {
            for (Map.Entry<String, Integer> file : fileSizes.entrySet()) {
                writer.add(BytePath.of(file.getKey()), file.getValue(), FileMode.ofPosix(0100644), time);
            }
            writer.commit();
        }
        return Snapshot.open(directory.resolve(name));
    }

    private static byte[] dataOf(Snapshot snapshot, Snapshot earlier) throws IOException {
        try (ReportData data = new ReportData(snapshot);
                DiskUsage usage = DiskUsage.of(snapshot).measure();
                DiskUsage growth = DiskUsage.of(snapshot).since(earlier).measure()) {
            data.addUsage(usage);
            data.addGrowth(growth, earlier);
            return data.finish(List.of(), false);
        }
    }

    @Test
    @ThoroughOnly
    void aPageStaysWithinItsSizeWhateverTheNames() throws IOException {
        Map<String, Integer> files = new HashMap<>();
        for (int i = 0; i < 6000; i++) {
            files.put(i % 20 + "/" + i + "." + "<".repeat(1000), 1000 + i);
        }
        try (Snapshot snapshot = snapshot("now", files);
                Snapshot earlier = snapshot("earlier", Map.of("gone", 1))) {
            byte[] data = dataOf(snapshot, earlier);
            ByteArrayOutputStream page = new ByteArrayOutputStream();
            ReportPage.write(data, page);

            assertThat(data).doesNotContain('<');
            assertThat(page.size()).isBetween(2_500_000, 5_000_000);
            JsonNode nodes = new ObjectMapper().readTree(data).get("nodes");
            assertThat(nodes.size()).isLessThan(files.size());
            assertThat(nodes.at("/0/2").asInt())
                    .isEqualTo(files.values().stream().mapToInt(size -> size).sum());
        }
    }

    @Test
    void aChangeIsListedOnceWhereItHappened() throws IOException {
        Map<String, Integer> before = Map.of("a/b/log", 10, "a/b/same", 5, "old/x", 40, "old/y", 30);
        Map<String, Integer> after = Map.of("a/b/log", 1000, "a/b/same", 5, "new/x", 200, "new/y", 100);
        try (Snapshot snapshot = snapshot("now", after);
                Snapshot earlier = snapshot("earlier", before)) {
            JsonNode changes =
                    new ObjectMapper().readTree(dataOf(snapshot, earlier)).at("/growth/changes");
            assertThat(changes.findValuesAsText("name")).containsExactly("a/b/log", "new/", "old/");
        }
    }
}
