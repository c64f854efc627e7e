package dev.cairn.index.files;

import dev.cairn.index.internal.json.JsonValues;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads and writes JSON. It is a class of its own so that Jackson's mapper is set up only when JSON is first used. */
final class JsonCodec {
    private static final JsonValues VALUES = new JsonValues(ItemIdJson.module());

    private JsonCodec() {}

    static byte[] encode(Object value, @Nullable TypeOf<?> type, boolean pretty) throws EncodingException.Json {
        try {
            return VALUES.write(value, type == null ? null : type.type, pretty);
        } catch (IOException failure) {
            throw new EncodingException.Json("cannot write JSON: " + failure.getMessage(), failure.getCause());
        }
    }

    @SuppressWarnings("unchecked") // Jackson builds the type that it is given.
    static <T> T decode(byte[] bytes, TypeOf<T> type, ItemId file) throws EncodingException.Json {
        try {
            return (T) VALUES.read(bytes, type.type);
        } catch (IOException failure) {
            throw new EncodingException.Json(file + ": bad JSON: " + failure.getMessage(), failure.getCause());
        }
    }
}
