package dev.cairn.tools.snapshot.query;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Entry;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.export.EntryPrinter;
import dev.cairn.dbfile.query.Search;
import dev.cairn.tools.cli.Json;
import dev.cairn.tools.cli.Output;
import dev.cairn.tools.snapshot.PathOptions;
import java.io.IOException;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Runs a search, and prints its results as lines, as a count, or as JSON. */
final class SearchPrinter {
    private final Search search;
    private final List<Snapshot> snapshots;
    private final PathOptions paths;
    private final Output out;

    private final Set<Snapshot> withDigestsLeftOut = new LinkedHashSet<>();
    private long matchCount;
    private int labelledPosition = -1;

    SearchPrinter(Search search, List<Snapshot> snapshots, PathOptions paths, Output out) {
        this.search = search;
        this.snapshots = snapshots;
        this.paths = paths;
        this.out = out;
    }

    long matchCount() {
        return matchCount;
    }

    /** The snapshots of which a match was printed without its digest, because that is damaged. */
    Set<Snapshot> withDigestsLeftOut() {
        return withDigestsLeftOut;
    }

    void printLines(EntryPrinter.Columns columns, boolean namingSnapshots) throws IOException {
        EntryPrinter printer = paths.printer(snapshots.getFirst(), columns, out);
        try {
            matchCount = search.run(snapshots, match -> {
                if (namingSnapshots && match.position() != labelledPosition) {
                    labelledPosition = match.position();
                    printer.labelled(BytePath.of(match.snapshot().file())).under(paths.base(match.snapshot()));
                }
                printer.print(match.entry());
                return true;
            });
        } catch (SnapshotFormatException damage) {
            printer.flush();
            throw damage;
        }
        printer.flush();
    }

    void printCount() throws IOException {
        matchCount = search.count(snapshots);
        out.line(Long.toString(matchCount));
    }

    void printJsonCounts() throws IOException {
        long[] counts = new long[snapshots.size()];
        matchCount = search.run(snapshots, match -> {
            counts[match.position()]++;
            return true;
        });
        Json.print(out, json -> {
            json.writeNumberField("count", matchCount);
            json.writeArrayFieldStart("snapshots");
            for (int position = 0; position < counts.length; position++) {
                json.writeStartObject();
                Json.writePath(
                        json, "snapshot", BytePath.of(snapshots.get(position).file()));
                json.writeNumberField("count", counts[position]);
                json.writeEndObject();
            }
            json.writeEndArray();
        });
    }

    void printJson() throws IOException {
        Json.print(out, json -> {
            json.writeArrayFieldStart("matches");
            matchCount = search.run(snapshots, match -> write(json, match));
            json.writeEndArray();
            json.writeNumberField("count", matchCount);
        });
    }

    /** The fields of an entry have the names that an export gives them. */
    private boolean write(JsonGenerator json, Search.Match match) throws IOException {
        Entry entry = match.entry().entry();
        json.writeStartObject();
        Json.writePath(json, "snapshot", BytePath.of(match.snapshot().file()));
        json.writeStringField("id", entry.id().toString());
        Json.writePath(json, "path", paths.base(match.snapshot()).resolve(entry.path()));
        json.writeNumberField("size", entry.sizeBytes());
        json.writeNumberField("mode", Integer.toUnsignedLong(entry.mode().bits()));
        json.writeStringField("modeStr", entry.mode().toString());
        json.writeStringField("modTime", DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(entry.modified()));
        if (match.entry().hasDamagedDigest()) {
            withDigestsLeftOut.add(match.snapshot());
        } else if (entry.digest().isPresent()) {
            json.writeStringField("hash", entry.digest().get().toString());
        }
        json.writeEndObject();
        return true;
    }
}
