package dev.cairn.index.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.util.StdDateFormat;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.cairn.index.internal.json.Differences.Difference;
import java.io.IOException;
import java.io.StringReader;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.BaseStream;
import org.jspecify.annotations.Nullable;

/** Writes and reads whole values. It is safe for many threads. */
public final class JsonValues {
    private final ObjectMapper mapper;
    private final WrittenProperties properties;

    /** Takes the serializers and deserializers of further classes. */
    public JsonValues(SimpleModule given) {
        // The whole file is in memory, so limits on its parts would only refuse what was written.
        StreamReadConstraints limits = StreamReadConstraints.builder()
                .maxStringLength(Integer.MAX_VALUE)
                .maxNameLength(Integer.MAX_VALUE)
                .maxNumberLength(Integer.MAX_VALUE)
                .build();
        mapper = new ObjectMapper(JsonFactory.builder()
                .streamReadConstraints(limits)
                .enable(StreamReadFeature.USE_FAST_BIG_NUMBER_PARSER)
                // Keys that collide in the table of names would otherwise be refused as an attack.
                .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
                .build());
        Variants variants = new Variants(mapper);
        SimpleModule checks = new SimpleModule("checks")
                .addAbstractTypeMapping(Set.class, LinkedHashSet.class)
                .setDeserializerModifier(new StrictReading(mapper, variants))
                .setSerializerModifier(new VariantTagging(variants));
        mapper.registerModules(new Jdk8Module(), new JavaTimeModule(), given, checks)
                .setDateFormat(new StdDateFormat().withLenient(false))
                .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
                .disable(SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
                .enable(SerializationFeature.WRITE_DATES_WITH_ZONE_ID)
                .disable(DeserializationFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
                .enable(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
                .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
        properties = new WrittenProperties(mapper);
    }

    /** Returns a value's JSON in UTF-8, having seen that it reads back. */
    public byte[] write(@Nullable Object value, boolean pretty) throws JsonException {
        Object repeatable = repeatable(value);
        return DeepStack.run(() -> writeAndReadBack(repeatable, pretty));
    }

    /** A stream or an iterator is written as a list would be, but could not be gone through again to compare it. */
    private static @Nullable Object repeatable(@Nullable Object value) {
        if (value instanceof BaseStream<?, ?> stream) {
            try (stream) {
                return repeatable(stream.iterator());
            }
        }
        if (value instanceof Iterator<?> iterator) {
            List<Object> elements = new ArrayList<>();
            iterator.forEachRemaining(elements::add);
            return elements;
        }
        return value;
    }

    private byte[] writeAndReadBack(@Nullable Object value, boolean pretty) throws JsonException {
        byte[] bytes;
        try {
            bytes = (pretty ? mapper.writerWithDefaultPrettyPrinter() : mapper.writer()).writeValueAsBytes(value);
        } catch (IOException | StackOverflowError failure) {
            throw unwritable(Complaints.stepsTo(failure), Complaints.cause(failure), failure);
        }
        try (CheckedParser parser = parserOf(new String(bytes, UTF_8))) {
            Difference difference;
            try {
                difference = new ReadBack(mapper, properties, parser).check(value);
            } catch (IOException | RuntimeException | StackOverflowError failure) {
                String cause = "it would not read back: " + Complaints.cause(failure, parser);
                throw unwritable(Complaints.path(parser), cause, failure);
            }
            if (difference != null) {
                throw unwritable(Complaints.path(parser) + difference.path(), difference.cause(), null);
            }
            return bytes;
        } catch (IOException failure) {
            throw unwritable("", Complaints.cause(failure), failure);
        }
    }

    /** Reads exactly one value, which is not null. The message of a refusal begins with its line and column. */
    public Object read(byte[] bytes, Type type) throws JsonException {
        String text = JsonText.decode(bytes);
        return DeepStack.run(() -> read(text, type));
    }

    private Object read(String text, Type type) throws JsonException {
        try (CheckedParser parser = parserOf(text)) {
            try {
                return readToEnd(parser, type);
            } catch (IOException | RuntimeException | StackOverflowError failure) {
                throw Complaints.of(failure, parser);
            }
        } catch (IOException failure) {
            throw new JsonException(Complaints.cause(failure), failure);
        }
    }

    private Object readToEnd(CheckedParser parser, Type type) throws IOException {
        if (parser.nextToken() == null) {
            throw new Misfit(parser, "expected a value, found an empty file", parser.currentLocation());
        }
        Object value = mapper.readValue(parser, mapper.constructType(type));
        if (value == null) {
            throw new Misfit(parser, "expected a value, found null");
        }
        if (parser.nextToken() != null) {
            throw Misfit.expected("the end of the file", parser);
        }
        return value;
    }

    private CheckedParser parserOf(String text) throws IOException {
        return new CheckedParser(mapper.createParser(new StringReader(text)), text);
    }

    private static JsonException unwritable(String path, String cause, @Nullable Throwable failure) {
        return new JsonException(path.isEmpty() ? cause : "at " + Complaints.tidyPath(path) + ": " + cause, failure);
    }
}
