package dev.cairn.dbfile.internal.print;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.internal.match.Utf8;
import java.io.IOException;

/** Writes a path, which may be any bytes, into JSON, which holds only text. */
public final class JsonPaths {
    private JsonPaths() {}

    public static void write(JsonGenerator json, String field, BytePath path) throws IOException {
        write(json, field, path.toBytes(), path.length());
    }

    /** Writes a path as text, with U+FFFD for each bad byte as in ajfs. If it has any, a Base64 field follows. */
    public static void write(JsonGenerator json, String field, byte[] path, int length) throws IOException {
        json.writeFieldName(field);
        if (Utf8.isValid(path, length)) {
            json.writeUTF8String(path, 0, length);
        } else {
            json.writeString(Utf8.decodeLossily(path, length));
            json.writeFieldName(field + "Base64");
            json.writeBinary(path, 0, length);
        }
    }
}
