package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamReadException;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import dev.cairn.index.internal.json.Variants.Variant;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a sealed type as the variant that its tag or its keys name. Jackson's deduction would not do: it takes no tag,
 * and cannot tell a variant from one that has the same keys and more.
 */
@SuppressWarnings("serial") // Jackson's classes are serializable, but our mapper is never serialized.
final class VariantDeserializer extends DelegatingDeserializer {
    private final JavaType sealed;
    private final List<Variant> variants;

    VariantDeserializer(JsonDeserializer<?> jackson, JavaType sealed, List<Variant> variants) {
        super(jackson);
        this.sealed = sealed;
        this.variants = variants;
    }

    @Override
    protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> jackson) {
        return new VariantDeserializer(jackson, sealed, variants);
    }

    @Override
    public @Nullable Object deserialize(JsonParser parser, DeserializationContext context) throws IOException {
        if (!parser.hasToken(JsonToken.START_OBJECT) && !parser.hasToken(JsonToken.VALUE_STRING)) {
            throw Messages.expected("an object for " + handledType().getSimpleName(), parser);
        }
        // Choosing takes a first pass. It reads the text itself if it can, since buffered tokens lose their places.
        JsonParser ahead = parser instanceof CheckedParser checked ? checked.lookAhead() : null;
        JsonParser value = parser;
        if (ahead == null) {
            TokenBuffer buffer = context.bufferAsCopyOfValue(parser);
            ahead = buffer.asParser();
            value = buffer.asParserOnFirstToken();
        }
        JavaType type;
        try (JsonParser first = ahead) {
            type = Variants.narrow(
                    context.getTypeFactory(), sealed, choose(first, parser).type());
        } catch (StreamReadException malformed) {
            // The first pass counts lines from this value, so let the real parser meet the error.
            parser.skipChildren().finishToken();
            throw malformed;
        }
        return context.findContextualValueDeserializer(type, null).deserialize(value, context);
    }

    private Variant choose(JsonParser value, JsonParser place) throws IOException {
        if (value.nextToken() == JsonToken.VALUE_STRING) {
            String name = value.getText();
            return theOne(matching(variant -> takesString(variant, name)), "the value " + Messages.quote(name), place);
        }
        Set<String> keys = new TreeSet<>();
        for (String key = value.nextFieldName(); key != null; key = value.nextFieldName()) {
            value.nextToken();
            if (key.equals(Variants.TAG_KEY)) {
                String tag = value.getText();
                return theOne(matching(variant -> variant.hasTag(tag)), "the tag " + Messages.quote(tag), place);
            }
            keys.add(key);
            value.skipChildren();
        }
        List<Variant> found =
                matching(variant -> variant.isObject() && variant.keys().equals(keys));
        if (found.isEmpty()) {
            // As in any object, keys may be missing or unknown, so long as those that are known leave one variant.
            List<String> known = keys.stream()
                    .filter(key -> !matching(each -> each.keys().contains(key)).isEmpty())
                    .toList();
            found = matching(variant ->
                    variant.isObject() && !known.isEmpty() && variant.keys().containsAll(known));
        }
        return found.size() == 1 ? found.getFirst() : theOne(found, "the keys " + Messages.brief(keys), place);
    }

    private static boolean takesString(Variant variant, String name) {
        Object[] constants = variant.type().getEnumConstants();
        return variant.isValue()
                || (constants != null
                        && Stream.of(constants)
                                .anyMatch(each -> ((Enum<?>) each).name().equals(name)));
    }

    private List<Variant> matching(Predicate<Variant> test) {
        return variants.stream().filter(test).toList();
    }

    private Variant theOne(List<Variant> found, String evidence, JsonParser place) throws JsonMappingException {
        if (found.size() == 1) {
            return found.getFirst();
        }
        List<String> names = (found.isEmpty() ? variants : found)
                .stream().map(each -> each.type().getSimpleName()).toList();
        String count = found.isEmpty() ? "no" : "more than one";
        throw JsonMappingException.from(
                place,
                count + " variant of " + handledType().getSimpleName() + " has " + evidence
                        + "; give \"@type\" as one of " + String.join(", ", names));
    }
}
