package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.KeyDeserializer;
import com.fasterxml.jackson.databind.deser.AbstractDeserializer;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBase;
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
    @Override
    public JsonDeserializer<?> modifyDeserializer(
            DeserializationConfig config, BeanDescription about, JsonDeserializer<?> jackson) {
        Class<?> type = about.getBeanClass();
        if (jackson instanceof AbstractDeserializer) {
            return type.isSealed() ? new VariantDeserializer(jackson, about.getType()) : jackson;
        }
        if (jackson instanceof BeanDeserializerBase bean) {
            // An any-setter drops no key. Jackson can create an inner class only through a deserializer of its own.
            if (about.findAnySetterAccessor() != null || about.isNonStaticInnerClass()) {
                return jackson;
            }
            // A record would otherwise buffer an unknown key's value, and a repeat within that would be refused.
            BeanDeserializerBase skipping = type.isRecord() ? bean.withIgnoreAllUnknown(true) : bean;
            return new CheckedBean(skipping, ClassShape.of(type), Variants.isVariant(about));
        }
        // Jackson reads the numbers and strings within an Object through their own checked deserializers.
        boolean isScalar = type != Object.class && type.getPackageName().startsWith("java.");
        return isScalar ? new CheckedScalar(jackson, about.findExpectedFormat()) : jackson;
    }

    /** OptionalInt and its like hold a number without a deserializer for it. */
    @Override
    public JsonDeserializer<?> modifyReferenceDeserializer(
            DeserializationConfig config, ReferenceType type, BeanDescription about, JsonDeserializer<?> jackson) {
        return type.getContentType().isPrimitive() ? new CheckedScalar(jackson, about.findExpectedFormat()) : jackson;
    }

    @Override
    public JsonDeserializer<?> modifyArrayDeserializer(
            DeserializationConfig config, ArrayType type, BeanDescription about, JsonDeserializer<?> jackson) {
        return type.getContentType().isPrimitive() ? new CheckedScalar(jackson, about.findExpectedFormat()) : jackson;
    }

    @Override
    public JsonDeserializer<?> modifyEnumDeserializer(
            DeserializationConfig config, JavaType type, BeanDescription about, JsonDeserializer<?> jackson) {
        return jackson instanceof EnumDeserializer && about.findJsonValueAccessor() == null
                ? new CheckedScalar(jackson, about.findExpectedFormat())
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
                if (!(key instanceof String) && context.getParser() instanceof CheckedParser parser) {
                    parser.onMapKey(key, text);
                }
                return key;
            }
        };
    }
}
