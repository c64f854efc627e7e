package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.deser.ValueInstantiator;
import com.fasterxml.jackson.databind.deser.impl.JDKValueInstantiators;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.util.StdDateFormat;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.HashSet;
import java.util.LinkedHashSet;
import org.jspecify.annotations.Nullable;

/** Writes and reads whole values, for many threads at once. It does no I/O, so each IOException is a refusal. */
public final class JsonValues {
    private final ObjectMapper mapper = new ObjectMapper();

    /** Takes the serializers and deserializers of further classes. */
    public JsonValues(SimpleModule given) {
        // A set is read in the order of the file, which lets a write compare its elements in order.
        ValueInstantiator orderedSets = JDKValueInstantiators.findStdValueInstantiator(null, LinkedHashSet.class);
        SimpleModule checks = new SimpleModule("checks")
                .addValueInstantiator(HashSet.class, orderedSets)
                .setDeserializerModifier(new StrictReading())
                .setSerializerModifier(new Variants());
        mapper.registerModules(new Jdk8Module(), new JavaTimeModule(), given, checks)
                .setDateFormat(new StdDateFormat().withLenient(false))
                .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
                .disable(SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
                .enable(SerializationFeature.WRITE_DATES_WITH_ZONE_ID)
                .disable(DeserializationFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
                .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
                .enable(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
                .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
    }

    /** Returns a value's JSON in UTF-8, having seen that it reads back as the type, or without one as its own class. */
    public byte[] write(@Nullable Object value, @Nullable Type type, boolean pretty) throws IOException {
        if (value == null) {
            throw new IOException("null is never read back; use Optional");
        }
        ObjectWriter writer = pretty ? mapper.writerWithDefaultPrettyPrinter() : mapper.writer();
        // The declared type arguments tell Jackson which elements need its tags.
        JavaType own = type == null ? null : Variants.narrow(mapper.getTypeFactory(), type, value.getClass());
        String lead = "it cannot be serialized";
        try {
            byte[] bytes = writer.forType(own).writeValueAsBytes(value);
            lead = "it would not read back";
            return Parsing.run(bytes, mapper, parser -> {
                if (type == null) {
                    new UntypedCheck(mapper, parser).requireSame(value, parser);
                } else {
                    new Comparison(mapper).requireSame(value, readWhole(parser, type));
                }
                return bytes;
            });
        } catch (IOException | RuntimeException failure) {
            throw Messages.refusal(lead, failure);
        }
    }

    /** Reads exactly one value, which is not null. A refusal begins with the line and column where reading stopped. */
    public Object read(byte[] bytes, Type type) throws IOException {
        return Parsing.run(bytes, mapper, parser -> {
            try {
                return readWhole(parser, type);
            } catch (IOException | RuntimeException failure) {
                JsonLocation place = parser.currentLocation();
                throw Messages.refusal("line " + place.getLineNr() + ", column " + place.getColumnNr(), failure);
            }
        });
    }

    private Object readWhole(JsonParser parser, Type type) throws IOException {
        ObjectReader reader = mapper.reader(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
        Object value = reader.forType(type).readValue(parser);
        if (value == null) {
            throw JsonMappingException.from(parser, "expected a value, found null");
        }
        return value;
    }
}
