package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.util.StdDateFormat;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.io.IOException;
import java.lang.reflect.Type;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.BaseStream;
import org.jspecify.annotations.Nullable;

/** Writes and reads whole values, for many threads at once. It does no I/O, so each IOException is a refusal. */
public final class JsonValues {
    private final ObjectMapper mapper;
    private final ClassValue<WrittenState> states = new ClassValue<>() {
        @Override
        protected WrittenState computeValue(Class<?> type) {
            return WrittenState.of(mapper, type);
        }
    };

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
                .setSerializerModifier(variants);
        mapper.registerModules(new Jdk8Module(), new JavaTimeModule(), Unread.module(), given, checks)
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
    public byte[] write(@Nullable Object given, @Nullable Type type, boolean pretty) throws IOException {
        if (given == null) {
            throw new IOException("null is never read back; use Optional");
        }
        Object value = repeatable(given);
        ObjectWriter writer = pretty ? mapper.writerWithDefaultPrettyPrinter() : mapper.writer();
        // The declared type arguments tell Jackson which elements need its tags.
        JavaType own = type == null ? null : Variants.narrow(mapper.getTypeFactory(), type, value.getClass());
        byte[] bytes;
        try {
            bytes = writer.forType(own).writeValueAsBytes(value);
        } catch (IOException failure) {
            throw Messages.ofWriting("", failure);
        }
        CharBuffer text = JsonText.decode(bytes);
        try (CheckedParser parser = CheckedParser.open(mapper, text)) {
            return DeepStack.run(text, () -> {
                if (type == null) {
                    parser.nextToken();
                    new UntypedCheck(mapper, states, parser).check(value);
                } else {
                    new Comparison(mapper, states).requireSame(value, readWhole(parser, type));
                }
                return bytes;
            });
        } catch (IOException | RuntimeException failure) {
            throw Messages.ofWriting("it would not read back: ", failure);
        }
    }

    /** A stream or an iterator is written as a list would be, but could not be gone through again to compare it. */
    private static Object repeatable(Object value) {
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

    /** Reads exactly one value, which is not null. The message of a refusal begins with its line and column. */
    public Object read(byte[] bytes, Type type) throws IOException {
        CharBuffer text = JsonText.decode(bytes);
        CheckedParser parser = CheckedParser.open(mapper, text);
        try {
            return DeepStack.run(text, () -> readWhole(parser, type));
        } catch (IOException | RuntimeException failure) {
            throw Messages.ofReading(failure, parser);
        } finally {
            parser.close();
        }
    }

    private Object readWhole(CheckedParser parser, Type type) throws IOException {
        if (parser.nextToken() == null) {
            throw new JsonMappingException(parser, "expected a value, found an empty file", parser.currentLocation());
        }
        Object value = mapper.readValue(parser, mapper.constructType(type));
        if (value == null) {
            throw JsonMappingException.from(parser, "expected a value, found null");
        }
        if (parser.nextToken() != null) {
            throw Messages.expected("the end of the file", parser);
        }
        return value;
    }
}
