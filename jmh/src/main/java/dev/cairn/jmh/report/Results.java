package dev.cairn.jmh.report;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Everything that one run measured, as it is saved in results.json. */
public record Results(String scale, String machine, List<Row> rows, List<LatencyCurve> latencies) {
    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(SerializationFeature.INDENT_OUTPUT)
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);

    public static Results read(Path file) throws IOException {
        try {
            return JSON.readValue(Files.readAllBytes(file), Results.class);
        } catch (JacksonException notOurs) {
            throw new IOException(file + ": not the results of a run: " + notOurs.getOriginalMessage(), notOurs);
        }
    }

    /** Writes results.json, table.md, ratios.svg and, if latencies were measured, latency.svg. */
    public void writeTo(Path directory) throws IOException {
        Files.createDirectories(directory);
        Files.write(directory.resolve("results.json"), JSON.writeValueAsBytes(this));
        Files.writeString(directory.resolve("table.md"), table());
        Files.writeString(directory.resolve("ratios.svg"), RatioChart.draw(rows));
        if (latencies.isEmpty()) {
            Files.deleteIfExists(directory.resolve("latency.svg"));
        } else {
            Files.writeString(directory.resolve("latency.svg"), LatencyChart.draw(latencies));
        }
    }

    public String table() {
        return MarkdownTable.of(Row.HEADINGS, rows.stream().map(Row::cells).toList());
    }

    public List<Row> misses() {
        return rows.stream().filter(row -> !row.meetsTarget()).toList();
    }
}
