package dev.cairn.index.internal.json;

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
import com.fasterxml.jackson.databind.type.ArrayType;
import com.fasterxml.jackson.databind.type.ReferenceType;
import java.io.IOException;

/**
 * Adds the checks that Jackson has no switch for. Its switches refuse 2.0 along with 2.9, and let through 200 for a
 * byte, 1e99 for a float and a key in the wrong case.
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
            return type.isSealed()
                    ? new VariantDeserializer(jackson, description.getType(), variants.of(type))
                    : jackson;
        }
        if (jackson instanceof BeanDeserializerBase) {
            // An any-setter drops no key. Jackson can create an inner class only through a deserializer of its own.
            return description.findAnySetterAccessor() != null || description.isNonStaticInnerClass()
                    ? jackson
                    : new CheckedBean(
                            jackson, CheckedBean.declaredKeys(mapper, description), variants.asVariant(description));
        }
        // Jackson reads the numbers and strings within an Object through their own checked deserializers.
        return type != Object.class && type.getPackageName().startsWith("java.")
                ? new CheckedScalar(jackson, description)
                : jackson;
    }

    /** Makes a record skip an unknown key's value. Otherwise Jackson buffers it, and a repeat within it is refused. */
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
        return type.getContentType().isPrimitive() ? new CheckedScalar(jackson, description) : jackson;
    }

    @Override
    public JsonDeserializer<?> modifyArrayDeserializer(
            DeserializationConfig config, ArrayType type, BeanDescription description, JsonDeserializer<?> jackson) {
        return type.getContentType().isPrimitive() ? new CheckedScalar(jackson, description) : jackson;
    }

    @Override
    public JsonDeserializer<?> modifyEnumDeserializer(
            DeserializationConfig config, JavaType type, BeanDescription description, JsonDeserializer<?> jackson) {
        return jackson instanceof EnumDeserializer && description.findJsonValueAccessor() == null
                ? new CheckedScalar(jackson, description)
                : jackson;
    }

    @Override
    public KeyDeserializer modifyKeyDeserializer(DeserializationConfig config, JavaType type, KeyDeserializer jackson) {
        if (type.hasRawClass(String.class) || type.hasRawClass(Object.class)) {
            return jackson;
        }
        return new KeyDeserializer() {
            @Override
            public Object deserializeKey(String text, DeserializationContext context) throws IOException {
                Object key = jackson.deserializeKey(text, context);
                if (key == null || !Scalars.isFaithful(key, JsonToken.VALUE_STRING, text)) {
                    throw context.weirdKeyException(type.getRawClass(), text, "it would not keep its value");
                }
                if (context.getParser() instanceof CheckedParser parser) {
                    parser.onMapKey(text, key);
                }
                return key;
            }
        };
    }
}
