package dev.cairn.index.files;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.io.IOException;

/** Reads and writes JSON. It is a class of its own so that Jackson's mapper is set up only when JSON is first used. */
final class JsonCodec {
    private static final ObjectMapper MAPPER = new ObjectMapper()
            .registerModules(new Jdk8Module(), new JavaTimeModule())
            .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS, SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
            .disable(DeserializationFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    private JsonCodec() {}

    static byte[] encode(Object value, boolean pretty) throws EncodingException.Json {
        try {
            return (pretty ? MAPPER.writerWithDefaultPrettyPrinter() : MAPPER.writer()).writeValueAsBytes(value);
        } catch (JsonProcessingException failure) {
            throw new EncodingException.Json("cannot write JSON: " + failure.getOriginalMessage(), failure);
        }
    }

    static <T> T decode(byte[] bytes, TypeOf<T> type, ItemId file) throws EncodingException.Json {
        T value;
        try {
            value = MAPPER.readValue(bytes, MAPPER.constructType(type.type));
        } catch (IOException failure) {
            throw new EncodingException.Json(file + ": bad JSON: " + failure.getMessage(), failure);
        }
        if (value == null) {
            throw new EncodingException.Json(file + ": bad JSON: expected a value, found null", null);
        }
        return value;
    }
}
