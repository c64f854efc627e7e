package dev.cairn.tools.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.internal.print.JsonPaths;
import java.io.IOException;

/** Prints a command's results as one JSON object. */
public final class Json {
    private Json() {}

    public interface Fields {
        void write(JsonGenerator json) throws IOException;
    }

    /** Prints the object. A failure leaves it unclosed, so that no reader mistakes partial output for complete. */
    public static void print(Output out, Fields fields) throws IOException {
        JsonGenerator json = JsonFactory.builder()
                .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
                .build()
                .createGenerator(out.escapingOnTerminal())
                .useDefaultPrettyPrinter();
        json.writeStartObject();
        fields.write(json);
        json.writeEndObject();
        json.writeRaw('\n');
        json.close();
    }

    /** Writes a path as text. If it is not valid UTF-8, a second field has its exact bytes in Base64. */
    public static void writePath(JsonGenerator json, String field, BytePath path) throws IOException {
        JsonPaths.write(json, field, path);
    }
}
