package dev.cairn.dbfile.export;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Origin;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.print.JsonPaths;
import dev.cairn.dbfile.internal.print.TextOutput;
import java.io.IOException;
import java.io.OutputStream;

/** Writes {@link ExportFormat#JSON} and {@link ExportFormat#JSON_LINES}, which give an entry the same fields. */
final class JsonExport {
    /** After a failure the text is left unclosed, so that no reader mistakes it for a complete export. */
    static final JsonFactory FACTORY = new JsonFactoryBuilder()
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET, StreamWriteFeature.AUTO_CLOSE_CONTENT)
            .streamWriteConstraints(StreamWriteConstraints.builder()
                    .maxNestingDepth(Integer.MAX_VALUE)
                    .build())
            .rootValueSeparator("")
            .build();

    private final JsonGenerator json;
    private final PathResolver paths;
    private final TextOutput text = new TextOutput(256);

    private JsonExport(JsonGenerator json, PathResolver paths) {
        this.json = json;
        this.paths = paths;
    }

    static void writeDocument(Snapshot snapshot, PathResolver paths, OutputStream out) throws IOException {
        DefaultIndenter tabs = new DefaultIndenter("\t", "\n");
        Separators separators =
                Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER);
        try (JsonGenerator json = FACTORY.createGenerator(out)) {
            json.setPrettyPrinter(new DefaultPrettyPrinter(separators)
                    .withObjectIndenter(tabs)
                    .withArrayIndenter(tabs));
            JsonExport export = new JsonExport(json, paths);
            json.writeStartObject();
            export.writeDetails(snapshot);
            json.writeArrayFieldStart("entries");
            for (EntryCursor entry = snapshot.cursor(); entry.next(); ) {
                json.writeStartObject();
                export.writeFields(entry);
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeEndObject();
            json.writeRaw('\n');
        }
    }

    static void writeLines(Snapshot snapshot, PathResolver paths, OutputStream out) throws IOException {
        byte[] root = snapshot.origin().root().toBytes();
        try (JsonGenerator json = FACTORY.createGenerator(out)) {
            JsonExport export = new JsonExport(json, paths);
            for (EntryCursor entry = snapshot.cursor(); entry.next(); ) {
                json.writeStartObject();
                JsonPaths.write(json, "root", root, root.length);
                export.writeFields(entry);
                json.writeEndObject();
                json.writeRaw('\n');
            }
        }
    }

    private void writeDetails(Snapshot snapshot) throws IOException {
        Origin origin = snapshot.origin();
        json.writeObjectFieldStart("database");
        json.writeNumberField("version", snapshot.version());
        JsonPaths.write(json, "dbPath", BytePath.of(snapshot.file()));
        JsonPaths.write(json, "root", origin.root());
        json.writeNumberField("features", snapshot.features());
        json.writeNumberField("entriesCount", snapshot.entryCount());
        json.writeNumberField("fileCount", snapshot.fileCount());
        json.writeObjectFieldStart("meta");
        json.writeStringField("tool", origin.tool());
        json.writeStringField("os", origin.os());
        json.writeStringField("arch", origin.architecture());
        writeText("createdAt", text.clear().time(origin.created()));
        json.writeEndObject();
        if (snapshot.hashAlgorithm().isPresent()) {
            json.writeStringField(
                    "hashTableAlgo", snapshot.hashAlgorithm().get().standardName());
        }
        json.writeEndObject();
    }

    private void writeFields(EntryCursor entry) throws IOException {
        writeText("id", text.clear().id(entry));
        TextOutput path = paths.of(entry);
        JsonPaths.write(json, "path", path.array(), path.size());
        json.writeNumberField("size", entry.sizeBytes());
        json.writeNumberField("mode", Integer.toUnsignedLong(entry.modeBits()));
        writeText("modeStr", text.clear().mode(entry));
        writeText("modTime", text.clear().modified(entry));
        if (entry.hasDigest() && !entry.hasDamagedDigest()) {
            writeText("hash", text.clear().digest(entry));
        }
    }

    private void writeText(String field, TextOutput ascii) throws IOException {
        json.writeFieldName(field);
        json.writeRawUTF8String(ascii.array(), 0, ascii.size());
    }
}
