package dev.cairn.index.internal.json;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamReadException;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import dev.cairn.index.internal.json.Variants.Variant;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a sealed type as the variant that its tag or its keys name. A type with Jackson's own tags does not come here. */
@SuppressWarnings("serial") // Jackson's classes are serializable, but our mapper is never serialized.
final class VariantDeserializer extends DelegatingDeserializer {
    private final JavaType sealed;
    private final List<Variant> variants;

    VariantDeserializer(JsonDeserializer<?> jackson, JavaType sealed, Variants known) {
        this(jackson, sealed, known.of(sealed.getRawClass()));
    }

    private VariantDeserializer(JsonDeserializer<?> jackson, JavaType sealed, List<Variant> variants) {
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
        if (parser.hasToken(JsonToken.VALUE_STRING)) {
            return read(byConstant(parser), parser, context);
        }
        if (!parser.hasToken(JsonToken.START_OBJECT)) {
            throw Misfit.expected("an object for " + sealed.getRawClass().getSimpleName(), parser);
        }
        // The text is read twice if it can be, since tokens that are put aside lose their line and column.
        JsonParser ahead = parser instanceof CheckedParser checked ? checked.lookAhead() : null;
        if (ahead != null) {
            Variant variant;
            try (ahead) {
                variant = byKeys(ahead, parser);
            } catch (StreamReadException malformed) {
                // The second parser counts lines from this object, so let the first one meet the fault.
                parser.skipChildren();
                throw malformed;
            }
            return read(variant, parser, context);
        }
        TokenBuffer aside = context.bufferAsCopyOfValue(parser);
        return read(byKeys(aside.asParserOnFirstToken(), parser), aside.asParserOnFirstToken(), context);
    }

    private @Nullable Object read(Variant variant, JsonParser parser, DeserializationContext context)
            throws IOException {
        JavaType type;
        try {
            type = context.getTypeFactory().constructSpecializedType(sealed, variant.type());
        } catch (IllegalArgumentException otherArguments) {
            // A variant such as None implements Option<Void> is shared by casting.
            type = context.constructType(variant.type());
        }
        return context.findContextualValueDeserializer(type, null).deserialize(parser, context);
    }

    private Variant byConstant(JsonParser parser) throws IOException {
        String name = parser.getText();
        List<Variant> found = matching(variant -> variant.isValue()
                || (variant.type().isEnum()
                        && Stream.of(variant.type().getEnumConstants())
                                .anyMatch(
                                        constant -> ((Enum<?>) constant).name().equals(name))));
        if (found.size() != 1) {
            throw Misfit.expected("one variant of " + sealed.getRawClass().getSimpleName(), parser);
        }
        return found.getFirst();
    }

    private Variant byKeys(JsonParser ahead, JsonParser parser) throws IOException {
        Set<String> keys = new HashSet<>();
        for (String key = ahead.nextFieldName(); key != null; key = ahead.nextFieldName()) {
            ahead.nextToken();
            if (key.equals(Variants.TAG_KEY)) {
                String tag = ahead.getText();
                return theOne(matching(variant -> variant.hasTag(tag)), "the tag " + Complaints.quote(tag), parser);
            }
            keys.add(key);
            ahead.skipChildren();
        }
        List<Variant> found =
                matching(variant -> variant.isObject() && variant.keys().equals(keys));
        if (found.isEmpty()) {
            // As in any object, keys may be missing or unknown, so long as those that are known leave one variant.
            Set<String> known = new HashSet<>(keys);
            known.removeIf(
                    key -> matching(variant -> variant.keys().contains(key)).isEmpty());
            found = matching(variant ->
                    variant.isObject() && !known.isEmpty() && variant.keys().containsAll(known));
        }
        if (found.size() == 1) {
            return found.getFirst();
        }
        return theOne(
                found,
                "the keys " + Complaints.brief(keys.stream().sorted().toList().toString()),
                parser);
    }

    private List<Variant> matching(Predicate<Variant> test) {
        return variants.stream().filter(test).toList();
    }

    private Variant theOne(List<Variant> found, String evidence, JsonParser parser) throws Misfit {
        if (found.size() == 1) {
            return found.getFirst();
        }
        String names = (found.isEmpty() ? variants : found)
                .stream().map(variant -> variant.type().getSimpleName()).collect(joining(", "));
        throw new Misfit(
                parser,
                "%s variant of %s has %s; give \"%s\" as one of %s"
                        .formatted(
                                found.isEmpty() ? "no" : "more than one",
                                sealed.getRawClass().getSimpleName(),
                                evidence,
                                Variants.TAG_KEY,
                                names));
    }
}
