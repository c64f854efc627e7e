package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBase;
import com.fasterxml.jackson.databind.deser.SettableBeanProperty;
import com.fasterxml.jackson.databind.deser.ValueInstantiator;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Has Jackson read a record or a bean, and tells the parser which keys the class has. */
@SuppressWarnings("serial") // Jackson's classes are serializable, but our mapper is never serialized.
final class CheckedBean extends DelegatingDeserializer {
    private final BeanDeserializerBase bean;
    private final ClassShape shape;
    private final boolean isTagged;
    private final Map<String, String> namesByLetters = new HashMap<>();

    CheckedBean(BeanDeserializerBase bean, ClassShape shape, boolean isVariant) {
        super(bean);
        this.bean = bean;
        this.shape = shape;
        isTagged = isVariant && !shape.declares(Variants.TAG_KEY);
        bean.properties().forEachRemaining(each -> namesByLetters.put(letters(each.getName()), each.getName()));
    }

    @Override
    protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> jackson) {
        return new CheckedBean((BeanDeserializerBase) jackson, shape, isTagged);
    }

    @Override
    public @Nullable Object deserialize(JsonParser parser, DeserializationContext context) throws IOException {
        JsonParser checked = checking(parser, context);
        ValueInstantiator creator = bean.getValueInstantiator();
        // Jackson would take a fraction through a double, or if it is buffered through a BigDecimal, and so change it.
        if (checked.hasToken(JsonToken.VALUE_NUMBER_FLOAT) && creator.canCreateFromBigDecimal()) {
            return creator.createFromBigDecimal(context, checked.getDecimalValue());
        } else if (checked.hasToken(JsonToken.VALUE_NUMBER_FLOAT) && creator.canCreateFromDouble()) {
            return creator.createFromDouble(context, checked.getDoubleValue());
        }
        return bean.deserialize(checked, context);
    }

    @Override
    public @Nullable Object deserialize(JsonParser parser, DeserializationContext context, Object merged)
            throws IOException {
        return super.deserialize(checking(parser, context), context, merged);
    }

    private CheckedParser checking(JsonParser parser, DeserializationContext context) {
        CheckedParser checked = CheckedParser.of(parser, context);
        if (!bean.getValueInstantiator().canCreateUsingDelegate()) {
            checked.expectKeysOf(this);
        }
        return checked;
    }

    /** The property that a key sets, by its name or an alias. A variant's tag counts as one. */
    @Nullable
    String propertyOf(String key) {
        SettableBeanProperty property = bean.findProperty(key);
        return property != null ? property.getName() : isTagged && key.equals(Variants.TAG_KEY) ? key : null;
    }

    /** Refuses a tag that names something else, and an unknown key that is a property's name misspelled. */
    void checkKeys(Map<Object, @Nullable String> known, List<String> unknown) throws IOException {
        if (isTagged && known.containsKey(Variants.TAG_KEY) && !shape.hasTag(known.get(Variants.TAG_KEY))) {
            throw Messages.badKey(Variants.TAG_KEY, "expected the tag " + shape.type.getSimpleName());
        }
        for (String key : unknown) {
            String meant = shape.declares(key) ? null : namesByLetters.get(letters(key));
            // The name of an unwrapped property is no key. Beside "id", a key such as "_id" means something else.
            boolean isProperty = meant != null && getKnownPropertyNames().contains(meant);
            if (isProperty && (key.equalsIgnoreCase(meant) || !known.containsKey(meant))) {
                throw Messages.badKey(key, "the key must be spelled " + meant);
            }
        }
    }

    private static String letters(String key) {
        StringBuilder letters = new StringBuilder(key.length());
        for (int i = 0; i < key.length(); i++) {
            char c = key.charAt(i);
            if (c != '_' && c != '-' && !Character.isSpaceChar(c) && Character.getType(c) != Character.FORMAT) {
                letters.append(Character.toLowerCase(c));
            }
        }
        return letters.toString();
    }
}
