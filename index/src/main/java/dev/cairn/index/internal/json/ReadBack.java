package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.ser.ContainerSerializer;
import dev.cairn.index.internal.json.Differences.Difference;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads the JSON of one value back before it is stored. Trying it is the only check that covers every class and
 * annotation. Nothing says what the outer lists and maps were declared to hold, so each element is read as its own
 * class, and a map of mixed values that is meant for another program passes.
 */
final class ReadBack {
    private final CheckedParser parser;
    private final SerializerProvider serializers;
    private final DefaultDeserializationContext context;
    private final RuntimeTypes types;
    private final Differences differences;

    ReadBack(ObjectMapper mapper, WrittenProperties properties, CheckedParser parser) {
        this.parser = parser;
        serializers = mapper.getSerializerProviderInstance();
        context = ((DefaultDeserializationContext) mapper.getDeserializationContext())
                .createInstance(mapper.getDeserializationConfig(), parser, null);
        types = new RuntimeTypes(mapper.getTypeFactory(), properties);
        differences = new Differences(mapper, properties);
    }

    /** Returns how the JSON differs from the value, or null. The parser is left at the value that the path starts from. */
    @Nullable
    Difference check(@Nullable Object value) throws IOException {
        parser.nextToken();
        return value == null ? new Difference("", "null is never read back; use Optional") : checkPresentToken(value);
    }

    private @Nullable Difference checkPresentToken(@Nullable Object value) throws IOException {
        if (value instanceof Optional<?> optional) {
            return optional.isPresent() && parser.hasToken(JsonToken.VALUE_NULL)
                    ? Differences.changed(value, Optional.empty())
                    : checkPresentToken(optional.orElse(null));
        }
        if (value == null) {
            return parser.hasToken(JsonToken.VALUE_NULL) ? null : changedMeanwhile();
        }
        if (serializers.findValueSerializer(value.getClass()) instanceof ContainerSerializer) {
            if (value instanceof Map<?, ?> map) {
                return checkEntries(map);
            }
            if (value instanceof Iterable<?> elements) {
                return checkElements(elements);
            }
            if (value instanceof Object[] array && hidesItsElements(array.getClass())) {
                return checkElements(Arrays.asList(array));
            }
        }
        if (isNameless(value.getClass())) {
            parser.skipChildren();
            return null;
        }
        JavaType type = types.of(value);
        Object read = parser.hasToken(JsonToken.VALUE_NULL)
                ? context.findRootValueDeserializer(type).getNullValue(context)
                : context.readValue(parser, type);
        return differences.between(value, read);
    }

    /** There is no type to read {@code new Object() { ... }} back as, so it can only be meant for some other reader. */
    private static boolean isNameless(Class<?> type) {
        return type.isAnonymousClass() && type.getSuperclass() == Object.class && type.getInterfaces().length == 0;
    }

    private static boolean hidesItsElements(Class<?> type) {
        return type.isArray()
                ? hidesItsElements(type.componentType())
                : type.getTypeParameters().length > 0 || type.getPackageName().startsWith("java.");
    }

    private @Nullable Difference checkElements(Iterable<?> elements) throws IOException {
        for (Object element : elements) {
            if (parser.nextToken() == JsonToken.END_ARRAY) {
                return changedMeanwhile();
            }
            Difference found = checkPresentToken(element);
            if (found != null) {
                return found;
            }
        }
        return parser.nextToken() == JsonToken.END_ARRAY ? null : changedMeanwhile();
    }

    private @Nullable Difference checkEntries(Map<?, ?> map) throws IOException {
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            if (parser.nextToken() != JsonToken.FIELD_NAME) {
                return changedMeanwhile();
            }
            Object key = context.findKeyDeserializer(types.of(entry.getKey()), null)
                    .deserializeKey(parser.currentName(), context);
            Difference inKey = differences.between(entry.getKey(), key);
            if (inKey != null) {
                return inKey;
            }
            parser.nextToken();
            Difference found = checkPresentToken(entry.getValue());
            if (found != null) {
                return found;
            }
        }
        return parser.nextToken() == JsonToken.END_OBJECT ? null : changedMeanwhile();
    }

    private static Difference changedMeanwhile() {
        return new Difference("", "the value changed while it was being written");
    }
}
