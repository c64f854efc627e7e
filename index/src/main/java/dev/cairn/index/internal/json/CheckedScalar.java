package dev.cairn.index.internal.json;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import java.io.IOException;
import java.time.temporal.TemporalAccessor;
import org.jspecify.annotations.Nullable;

/** Has Jackson read a scalar or an array of primitives, and refuses the result unless it is what the text says. */
@SuppressWarnings("serial") // Jackson's classes are serializable, but our mapper is never serialized.
final class CheckedScalar extends DelegatingDeserializer {
    private final JsonFormat.Value format;

    CheckedScalar(JsonDeserializer<?> jackson, JsonFormat.Value format) {
        super(jackson);
        this.format = format;
    }

    @Override
    protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> jackson) {
        return new CheckedScalar(jackson, format);
    }

    @Override
    public JsonDeserializer<?> createContextual(DeserializationContext context, BeanProperty property)
            throws JsonMappingException {
        JsonDeserializer<?> jackson = super.createContextual(context, property).getDelegatee();
        return new CheckedScalar(jackson, format.withOverrides(findFormatOverrides(context, property, handledType())));
    }

    /** A missing primitive keeps its default. Jackson would refuse it as it does a null. */
    @Override
    public @Nullable Object getAbsentValue(DeserializationContext context) throws JsonMappingException {
        return handledType().isPrimitive() ? getEmptyValue(context) : super.getAbsentValue(context);
    }

    @Override
    public @Nullable Object deserialize(JsonParser given, DeserializationContext context) throws IOException {
        JsonParser parser = CheckedParser.of(given, context);
        JsonToken token = parser.currentToken();
        if (token == JsonToken.VALUE_NULL) {
            return getNullValue(context);
        }
        String text = parser.getText();
        Object value = read(parser, context);
        // An annotation can give a time another notation than ISO 8601, and can have an unknown constant read as null.
        boolean isExempt = Scalars.isTime(value)
                ? !format.equals(JsonFormat.Value.empty())
                : handledType().isEnum() && token == JsonToken.VALUE_STRING;
        if (!isExempt && (value == null || !Scalars.isFaithful(value, token, text))) {
            throw Messages.expected("a value of type " + handledType().getSimpleName(), parser);
        }
        return value;
    }

    private @Nullable Object read(JsonParser parser, DeserializationContext context) throws IOException {
        Class<?> type = handledType();
        if (type.isEnum() && parser.hasToken(JsonToken.VALUE_NUMBER_INT)) {
            // A number is a constant's position only where an annotation has the constant written as one.
            boolean isPosition = format.getShape().isNumeric() || format.getShape() == JsonFormat.Shape.ARRAY;
            Object[] constants = type.getEnumConstants();
            int position = parser.getIntValue();
            return isPosition && position >= 0 && position < constants.length ? constants[position] : null;
        }
        if (!parser.hasToken(JsonToken.START_ARRAY)
                || !(type.isArray() || TemporalAccessor.class.isAssignableFrom(type))) {
            return super.deserialize(parser, context);
        }
        // Other programs write bytes as numbers up to 255. Jackson allows those, and refuses larger ones.
        Class<?> element = type.isArray() && type != byte[].class ? type.componentType() : int.class;
        JsonDeserializer<?> check = context.findNonContextualValueDeserializer(context.constructType(element));
        // Jackson reads these elements without a deserializer, so each is first read through a checked one.
        JsonParser checking = new JsonParserDelegate(parser) {
            @Override
            public JsonToken nextToken() throws IOException {
                JsonToken token = super.nextToken();
                // Jackson itself checks the range of these, and large arrays of them are common.
                boolean isExact =
                        token == JsonToken.VALUE_NUMBER_INT && (element == int.class || element == long.class);
                if (!isExact && (type.isArray() ? token.isScalarValue() : token.isNumeric())) {
                    check.deserialize(parser, context);
                }
                return token;
            }
        };
        return super.deserialize(checking, context);
    }
}
