package dev.cairn.index.internal.json;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.KeyDeserializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.deser.AbstractDeserializer;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBase;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBuilder;
import com.fasterxml.jackson.databind.deser.BeanDeserializerModifier;
import com.fasterxml.jackson.databind.deser.std.EnumDeserializer;
import com.fasterxml.jackson.databind.deser.std.FromStringDeserializer;
import com.fasterxml.jackson.databind.type.ArrayType;
import com.fasterxml.jackson.databind.type.ReferenceType;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Puts a check around each of Jackson's deserializers. Its own switches do not serve: they refuse 2.0 with 2.9, and
 * let through 200 for a byte, 1e99 for a float and a key in another case.
 */
@SuppressWarnings("serial") // Jackson's classes are serializable, but our mapper is never serialized.
final class StrictReading extends BeanDeserializerModifier {
    private final ObjectMapper mapper;
    private final Variants variants;

    StrictReading(ObjectMapper mapper, Variants variants) {
        this.mapper = mapper;
        this.variants = variants;
    }

    @Override
    public JsonDeserializer<?> modifyDeserializer(
            DeserializationConfig config, BeanDescription description, JsonDeserializer<?> jackson) {
        Class<?> type = description.getBeanClass();
        if (jackson instanceof AbstractDeserializer) {
            return type.isSealed() ? new VariantDeserializer(jackson, description.getType(), variants) : jackson;
        }
        if (jackson instanceof BeanDeserializerBase) {
            // An any-setter drops no key. Jackson can create an inner class only through a deserializer of its own.
            return description.findAnySetterAccessor() != null || description.isNonStaticInnerClass()
                    ? jackson
                    : new CheckedDeserializers.OfProperties(
                            jackson, ignoredKeys(config, description), variants.asVariant(description));
        }
        if (type == Object.class || !type.getPackageName().startsWith("java.")) {
            return jackson;
        }
        ScalarRule rule = jackson instanceof FromStringDeserializer ? ScalarRule.TEXT : ScalarRule.of(type);
        // Jackson describes some boxes as their primitives.
        return new CheckedDeserializers.OfScalar(jackson, type.isPrimitive() ? jackson.handledType() : type, rule);
    }

    private Set<String> ignoredKeys(DeserializationConfig config, BeanDescription description) {
        Set<String> keys = new HashSet<>(description.getIgnoredPropertyNames());
        JsonIgnoreProperties.Value named =
                config.getDefaultPropertyIgnorals(description.getBeanClass(), description.getClassInfo());
        if (named != null) {
            keys.addAll(named.getIgnored());
        }
        mapper.getSerializationConfig()
                .introspect(description.getType())
                .findProperties()
                .forEach(written -> keys.add(written.getName()));
        return keys;
    }

    /** A record's unknown keys are then skipped at once. Otherwise they are put aside, and checked on the way. */
    @Override
    public BeanDeserializerBuilder updateBuilder(
            DeserializationConfig config, BeanDescription description, BeanDeserializerBuilder builder) {
        if (description.isRecordType() && builder.getAnySetter() == null) {
            builder.setIgnoreUnknownProperties(true);
        }
        return builder;
    }

    /** OptionalInt and its like hold a number without a deserializer for it. */
    @Override
    public JsonDeserializer<?> modifyReferenceDeserializer(
            DeserializationConfig config,
            ReferenceType type,
            BeanDescription description,
            JsonDeserializer<?> jackson) {
        ScalarRule rule = ScalarRule.of(type.getRawClass());
        return rule == null ? jackson : new CheckedDeserializers.OfScalar(jackson, type.getRawClass(), rule);
    }

    @Override
    public JsonDeserializer<?> modifyArrayDeserializer(
            DeserializationConfig config, ArrayType type, BeanDescription description, JsonDeserializer<?> jackson) {
        Class<?> element = type.getContentType().getRawClass();
        ScalarRule rule = element == byte.class ? ScalarRule.BYTE_OF_ARRAY : ScalarRule.of(element);
        return element.isPrimitive() && rule != null ? new CheckedDeserializers.OfPrimitives(jackson, rule) : jackson;
    }

    @Override
    public JsonDeserializer<?> modifyEnumDeserializer(
            DeserializationConfig config, JavaType type, BeanDescription description, JsonDeserializer<?> jackson) {
        return jackson instanceof EnumDeserializer && description.findJsonValueAccessor() == null
                ? new CheckedDeserializers.OfEnum(
                        jackson, description.findExpectedFormat().getShape())
                : jackson;
    }

    @Override
    public KeyDeserializer modifyKeyDeserializer(DeserializationConfig config, JavaType type, KeyDeserializer jackson) {
        if (type.hasRawClass(String.class) || type.hasRawClass(Object.class)) {
            return jackson;
        }
        ScalarRule rule = ScalarRule.of(type.getRawClass());
        return new KeyDeserializer() {
            @Override
            public @Nullable Object deserializeKey(String text, DeserializationContext context) throws IOException {
                Object key = rule == null || rule.accepts().test(JsonToken.VALUE_STRING, text)
                        ? jackson.deserializeKey(text, context)
                        : null;
                if (key == null) {
                    String expected = rule == null ? type.getRawClass().getSimpleName() : rule.expected();
                    throw new Misfit(
                            context.getParser(), "expected as a key " + expected + ", found " + Complaints.quote(text));
                }
                if (context.getParser() instanceof CheckedParser checked) {
                    checked.onMapKey(text, key);
                }
                return key;
            }
        };
    }
}
