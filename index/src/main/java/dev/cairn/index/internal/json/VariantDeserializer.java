package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a sealed type as the variant that its tag or its keys name. Jackson's deduction would not do: it takes no tag,
 * and cannot tell a variant from one that has the same keys and more.
 */
@SuppressWarnings("serial") // Jackson's classes are serializable, but our mapper is never serialized.
final class VariantDeserializer extends DelegatingDeserializer {
    /** Holds a parser and not its buffer, so that tokens are freed as a nested variant copies them. */
    private record Choice(Class<?> variant, JsonParser json) {}

    private final JavaType sealed;
    private final List<ClassShape> variants;

    VariantDeserializer(JsonDeserializer<?> jackson, JavaType sealed) {
        super(jackson);
        this.sealed = sealed;
        variants = Variants.of(sealed.getRawClass()).distinct().toList();
    }

    @Override
    protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> jackson) {
        return new VariantDeserializer(jackson, sealed);
    }

    @Override
    public @Nullable Object deserialize(JsonParser parser, DeserializationContext context) throws IOException {
        Choice choice = choose(CheckedParser.of(parser, context), context);
        JavaType type = Variants.narrow(context.getTypeFactory(), sealed, choice.variant());
        return context.findContextualValueDeserializer(type, null).deserialize(choice.json(), context);
    }

    private Choice choose(CheckedParser parser, DeserializationContext context) throws IOException {
        // Which keys may be repeated depends on the variant, so they are checked when the buffer is replayed.
        TokenBuffer value = context.bufferAsCopyOfValue(parser.release());
        List<ClassShape> found = candidates(value.asParserOnFirstToken());
        if (found.size() != 1) {
            List<String> names = (found.isEmpty() ? variants : found)
                    .stream().map(each -> each.type.getSimpleName()).toList();
            String reason = (found.isEmpty() ? "no" : "more than one") + " variant fits";
            throw JsonMappingException.from(parser, reason + "; give \"@type\" as one of " + String.join(", ", names));
        }
        return new Choice(found.getFirst().type, CheckedParser.of(value.asParserOnFirstToken(), context));
    }

    private List<ClassShape> candidates(JsonParser value) throws IOException {
        if (!value.hasToken(JsonToken.START_OBJECT)) {
            String name = value.getText();
            return matching(variant -> value.hasToken(JsonToken.VALUE_STRING) && takesString(variant, name));
        }
        Set<String> keys = new HashSet<>();
        for (String key = value.nextFieldName(); key != null; key = value.nextFieldName()) {
            value.nextToken();
            if (key.equals(Variants.TAG_KEY)) {
                String tag = value.getText();
                return matching(variant -> variant.hasTag(tag));
            }
            keys.add(key);
            value.skipChildren();
        }
        List<ClassShape> exact = matching(variant -> variant.isObject() && variant.keys.equals(keys));
        if (!exact.isEmpty()) {
            return exact;
        }
        // As in any object, keys may be missing or unknown, so long as those that are known leave one variant.
        keys.removeIf(key -> matching(variant -> variant.keys.contains(key)).isEmpty());
        return matching(variant -> variant.isObject() && !keys.isEmpty() && variant.keys.containsAll(keys));
    }

    private static boolean takesString(ClassShape variant, String name) {
        Stream<Field> constants = Stream.of(variant.type.getFields()).filter(Field::isEnumConstant);
        return variant.isValue || constants.map(Field::getName).anyMatch(name::equals);
    }

    private List<ClassShape> matching(Predicate<ClassShape> test) {
        return variants.stream().filter(test).toList();
    }
}
