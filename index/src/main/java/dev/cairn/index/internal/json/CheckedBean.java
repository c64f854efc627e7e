package dev.cairn.index.internal.json;

import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.deser.BeanDeserializerBase;
import com.fasterxml.jackson.databind.deser.SettableBeanProperty;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import dev.cairn.index.internal.json.Variants.Variant;
import java.io.IOException;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Has Jackson read a record or a bean, and tells the parser which keys the class has. */
@SuppressWarnings("serial") // Jackson's classes are serializable, but our mapper is never serialized.
final class CheckedBean extends DelegatingDeserializer {
    private static final Pattern SEPARATOR = Pattern.compile("[-_\\p{Z}\\p{Cf}]");

    private final Set<String> declaredKeys;
    private final @Nullable Variant variant;

    /** Made at first use, when Jackson has settled the properties. Threads that race make equal maps. */
    private volatile @Nullable Map<String, String> namesByLetters;

    CheckedBean(JsonDeserializer<?> jackson, Set<String> declaredKeys, @Nullable Variant variant) {
        super(jackson);
        this.declaredKeys = declaredKeys;
        this.variant = variant;
    }

    /** The keys that a class writes, or ignores by name. They are no mistake, even if they set nothing. */
    static Set<String> declaredKeys(ObjectMapper mapper, BeanDescription reading) {
        Set<String> keys = new HashSet<>(reading.getIgnoredPropertyNames());
        keys.addAll(WrittenState.ignoredByName(reading));
        mapper.getSerializationConfig()
                .introspect(reading.getType())
                .findProperties()
                .forEach(written -> keys.add(written.getName()));
        return keys;
    }

    @Override
    protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> jackson) {
        return new CheckedBean(jackson, declaredKeys, variant);
    }

    @Override
    public @Nullable Object deserialize(JsonParser parser, DeserializationContext context) throws IOException {
        return _delegatee.deserialize(checking(parser, context), context);
    }

    @Override
    public @Nullable Object deserialize(JsonParser parser, DeserializationContext context, Object merged)
            throws IOException {
        return super.deserialize(checking(parser, context), context, merged);
    }

    private CheckedParser checking(JsonParser parser, DeserializationContext context) {
        CheckedParser checked = CheckedParser.of(parser, context);
        if (!bean().getValueInstantiator().canCreateUsingDelegate()) {
            checked.expectKeysOf(this);
        }
        return checked;
    }

    private BeanDeserializerBase bean() {
        return (BeanDeserializerBase) _delegatee;
    }

    /** The property that a key sets, by its name or an alias. */
    @Nullable
    SettableBeanProperty propertyOf(String key) {
        return bean().findProperty(key);
    }

    /** Refuses our tag if it names something other than this variant. The parser is at an unknown key's value. */
    void checkTag(String key, JsonParser parser) throws IOException {
        boolean isTag = key.equals(Variants.TAG_KEY) && !declaredKeys.contains(key);
        if (isTag && variant != null && !variant.hasTag(parser.getText())) {
            throw Messages.expected("the tag " + Messages.quote(variant.type().getSimpleName()), parser);
        }
    }

    /** The property from which an unknown key differs only in case and separators. */
    @Nullable
    String resembledBy(String key) {
        Map<String, String> names = namesByLetters;
        if (names == null) {
            names = getKnownPropertyNames().stream()
                    .map(String::valueOf)
                    .collect(toMap(CheckedBean::letters, name -> name, (first, _) -> first));
            namesByLetters = names;
        }
        return declaredKeys.contains(key) ? null : names.get(letters(key));
    }

    private static String letters(String key) {
        return SEPARATOR.matcher(key).replaceAll("").toLowerCase(Locale.ROOT);
    }
}
