package dev.cairn.jmh.report;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Everything that one run measured, as it is saved in results.json. */
public record Results(
        String scale,
        String machine,
        List<Row> rows,
        List<LatencyCurve> latencies,
        @JsonSetter(nulls = Nulls.AS_EMPTY) List<String> notes) {
    private static final ObjectMapper JSON = new ObjectMapper().enable(SerializationFeature.INDENT_OUTPUT);

    private static final Section UNSORTED = new Section("All results", true);

    public Results {
        Stream.of(scale, machine, rows, latencies).forEach(Objects::requireNonNull);
    }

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
        Files.writeString(directory.resolve("ratios.svg"), RatioChart.draw(peerRows()));
        if (latencies.isEmpty()) {
            Files.deleteIfExists(directory.resolve("latency.svg"));
        } else {
            Files.writeString(directory.resolve("latency.svg"), LatencyChart.draw(latencies));
        }
    }

    /** For each question, a table of the peers and then one of the checks. */
    public String table() {
        StringBuilder text = new StringBuilder();
        for (String question :
                rows.stream().map(row -> sectionOf(row).question()).distinct().toList()) {
            text.append("### ").append(question).append("\n\n");
            appendTable(new Section(question, true), text);
            appendTable(new Section(question, false), text);
        }
        notes.forEach(note -> text.append(note).append("\n\n"));
        return text.toString().stripTrailing() + "\n";
    }

    private void appendTable(Section section, StringBuilder text) {
        List<List<String>> cells = rows.stream()
                .filter(row -> sectionOf(row).equals(section))
                .map(Row::cells)
                .toList();
        if (!cells.isEmpty()) {
            text.append(MarkdownTable.of(section.headings(), cells)).append('\n');
        }
    }

    private static Section sectionOf(Row row) {
        return Objects.requireNonNullElse(row.section(), UNSORTED);
    }

    /** The rows that compare Cairn with another product. */
    private List<Row> peerRows() {
        return rows.stream().filter(row -> sectionOf(row).peers()).toList();
    }

    public List<Row> misses() {
        return rows.stream().filter(row -> !row.meetsTarget()).toList();
    }
}
