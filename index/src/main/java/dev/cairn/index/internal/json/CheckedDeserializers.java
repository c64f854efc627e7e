package dev.cairn.index.internal.json;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBase;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import com.fasterxml.jackson.databind.util.AccessPattern;
import dev.cairn.index.internal.json.Variants.Variant;
import java.io.IOException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Wrappers that make our checks, and leave the reading to Jackson's own deserializers. */
@SuppressWarnings("serial") // Jackson's classes are serializable, but our mapper is never serialized.
final class CheckedDeserializers {
    private CheckedDeserializers() {}

    /** A primitive, or one of the JDK's value classes. */
    static final class OfScalar extends DelegatingDeserializer {
        private final Class<?> type;
        private final @Nullable ScalarRule rule;

        OfScalar(JsonDeserializer<?> jackson, Class<?> type, @Nullable ScalarRule rule) {
            super(jackson);
            this.type = type;
            this.rule = rule;
        }

        @Override
        protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> jackson) {
            return new OfScalar(jackson, type, rule);
        }

        @Override
        public JsonDeserializer<?> createContextual(DeserializationContext context, BeanProperty property)
                throws JsonMappingException {
            JsonDeserializer<?> checked = super.createContextual(context, property);
            // The rules for dates are about ISO 8601, and an annotation can replace that.
            boolean hasOwnFormat = TimeRules.takesFormat(type)
                    && !findFormatOverrides(context, property, type).equals(JsonFormat.Value.empty());
            return hasOwnFormat ? new OfScalar(checked.getDelegatee(), type, null) : checked;
        }

        @Override
        public @Nullable Object deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            if (parser.hasToken(JsonToken.VALUE_NULL)) {
                return getNullValue(context);
            }
            if (rule != null) {
                rule.check(parser);
            }
            Object value = super.deserialize(checkingElements(parser), context);
            if (value == null) {
                throw Misfit.expected("a value of " + type.getSimpleName(), parser);
            }
            return value;
        }

        private JsonParser checkingElements(JsonParser parser) {
            ScalarRule ofElements = parser.hasToken(JsonToken.START_ARRAY) ? TimeRules.ofElements(type) : null;
            if (ofElements == null) {
                return parser;
            }
            CheckedParser checked = CheckedParser.of(parser);
            checked.expectElements(ofElements);
            return checked;
        }

        /** A missing key does not come here, but to {@code getAbsentValue}, and so keeps its default. */
        @Override
        public @Nullable Object getNullValue(DeserializationContext context) throws JsonMappingException {
            if (type.isPrimitive() && rule != null) {
                throw new Misfit(context.getParser(), "expected " + rule.expected() + ", found null");
            }
            return super.getNullValue(context);
        }

        @Override
        public AccessPattern getNullAccessPattern() {
            return type.isPrimitive() ? AccessPattern.DYNAMIC : super.getNullAccessPattern();
        }
    }

    /** An array of primitives, whose elements Jackson reads without a deserializer of their own. */
    static final class OfPrimitives extends DelegatingDeserializer {
        private final ScalarRule rule;

        OfPrimitives(JsonDeserializer<?> jackson, ScalarRule rule) {
            super(jackson);
            this.rule = rule;
        }

        @Override
        protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> jackson) {
            return new OfPrimitives(jackson, rule);
        }

        @Override
        public Object deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            CheckedParser checked = CheckedParser.of(parser);
            if (checked.hasToken(JsonToken.START_ARRAY)) {
                checked.expectElements(rule);
            }
            Object array = super.deserialize(checked, context);
            if (array == null) {
                throw Misfit.expected("an array", parser);
            }
            return array;
        }
    }

    /** An enum. A number is a constant's position only where an annotation has it written as one. */
    static final class OfEnum extends DelegatingDeserializer {
        private final JsonFormat.Shape shape;

        OfEnum(JsonDeserializer<?> jackson, JsonFormat.Shape shape) {
            super(jackson);
            this.shape = shape;
        }

        @Override
        protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> jackson) {
            return new OfEnum(jackson, shape);
        }

        @Override
        public JsonDeserializer<?> createContextual(DeserializationContext context, BeanProperty property)
                throws JsonMappingException {
            JsonFormat.Value format = findFormatOverrides(context, property, handledType());
            JsonDeserializer<?> jackson =
                    super.createContextual(context, property).getDelegatee();
            return new OfEnum(jackson, format.hasShape() ? format.getShape() : shape);
        }

        @Override
        public @Nullable Object deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            if (!parser.hasToken(JsonToken.VALUE_NUMBER_INT)) {
                return super.deserialize(parser, context);
            }
            if (!shape.isNumeric() && shape != JsonFormat.Shape.ARRAY) {
                throw Misfit.expected(
                        "the name of a constant of " + handledType().getSimpleName(), parser);
            }
            Object[] constants = handledType().getEnumConstants();
            ScalarRule.whole(0, constants.length - 1L).check(parser);
            return constants[parser.getIntValue()];
        }
    }

    /** A record or a bean. */
    static final class OfProperties extends DelegatingDeserializer {
        private final Set<String> ignored;
        private final @Nullable Variant variant;

        /** Made at first use, when Jackson has settled the properties. Threads that race make equivalent ones. */
        private @Nullable PropertyKeys keys;

        OfProperties(JsonDeserializer<?> jackson, Set<String> ignored, @Nullable Variant variant) {
            super(jackson);
            this.ignored = ignored;
            this.variant = variant;
        }

        @Override
        protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> jackson) {
            return new OfProperties(jackson, ignored, variant);
        }

        @Override
        public @Nullable Object deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            return _delegatee.deserialize(checking(parser), context);
        }

        @Override
        public @Nullable Object deserialize(JsonParser parser, DeserializationContext context, Object merged)
                throws IOException {
            return super.deserialize(checking(parser), context, merged);
        }

        private CheckedParser checking(JsonParser parser) throws IOException {
            CheckedParser checked = CheckedParser.of(parser);
            if (_delegatee instanceof BeanDeserializerBase bean
                    && !bean.getValueInstantiator().canCreateUsingDelegate()) {
                PropertyKeys known = keys;
                if (known == null) {
                    known = new PropertyKeys(bean, ignored, variant);
                    keys = known;
                }
                checked.expectKeys(known);
            }
            return checked;
        }
    }
}
