package dev.cairn.tools.snapshot.compare;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.query.Change;
import dev.cairn.tools.cli.Output;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Counts the changes that {@code cairn diff} lets through its filters. */
final class DiffStatistics {
    private final Map<Enum<?>, Long> counts = new HashMap<>();
    private final boolean withOwners;
    private long total;

    private record Row(String label, String field, long count) {}

    DiffStatistics(boolean withOwners) {
        this.withOwners = withOwners;
    }

    void add(Change change) {
        total++;
        counts.merge(change.entry().type(), 1L, Long::sum);
        counts.merge(change.kind(), 1L, Long::sum);
        change.fields().forEach(field -> counts.merge(field, 1L, Long::sum));
    }

    boolean isEmpty() {
        return total == 0;
    }

    void print(long unchanged, Output out) throws IOException {
        out.line().line("Statistics:").line("-----------");
        for (Row row : rows(unchanged)) {
            out.line(row.label + ":" + " ".repeat(31 - row.label.length()) + row.count);
        }
    }

    void write(long unchanged, JsonGenerator json) throws IOException {
        json.writeObjectFieldStart("statistics");
        for (Row row : rows(unchanged)) {
            json.writeNumberField(row.field, row.count);
        }
        json.writeEndObject();
    }

    private List<Row> rows(long unchanged) {
        List<Row> rows = new ArrayList<>(List.of(
                new Row("Files", "files", total - count(FileType.DIRECTORY)),
                new Row("Directories", "directories", count(FileType.DIRECTORY)),
                new Row("Left hand side only", "removed", count(Change.Kind.REMOVED)),
                new Row("Right hand side only", "added", count(Change.Kind.ADDED)),
                new Row("Changed", "changed", count(Change.Kind.CHANGED)),
                new Row("Did not change", "unchanged", unchanged),
                new Row("Mode changed", "mode", count(Change.Field.MODE)),
                new Row("Size changed", "size", count(Change.Field.SIZE)),
                new Row("Last modification time changed", "time", count(Change.Field.TIME)),
                new Row("File signature hash changed", "digest", count(Change.Field.DIGEST))));
        if (withOwners) {
            rows.add(new Row("Owner or group changed", "owner", count(Change.Field.OWNER)));
        }
        if (count(Change.Kind.MOVED) > 0) {
            rows.add(new Row("Moved", "moved", count(Change.Kind.MOVED)));
        }
        return rows;
    }

    private long count(Enum<?> what) {
        return counts.getOrDefault(what, 0L);
    }
}
