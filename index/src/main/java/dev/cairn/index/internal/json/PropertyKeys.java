package dev.cairn.index.internal.json;

import com.fasterxml.jackson.databind.deser.BeanDeserializerBase;
import com.fasterxml.jackson.databind.deser.SettableBeanProperty;
import dev.cairn.index.internal.json.Variants.Variant;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The keys that a record or bean reads, and those that only look like them. */
final class PropertyKeys {
    private final BeanDeserializerBase bean;
    private final Set<String> ignored;
    private final @Nullable Variant variant;
    private final Map<String, String> byLetters = new HashMap<>();

    /** The ignored keys are those that the class itself writes or names, and so are no mistake. */
    PropertyKeys(BeanDeserializerBase bean, Set<String> ignored, @Nullable Variant variant) {
        this.bean = bean;
        this.ignored = ignored;
        this.variant = variant;
        bean.properties().forEachRemaining(property -> byLetters.put(letters(property.getName()), property.getName()));
    }

    /** The property that a key sets, by its name or an alias, or null. */
    @Nullable
    String propertyOf(String key) {
        SettableBeanProperty property = bean.findProperty(key);
        return property == null ? null : property.getName();
    }

    /** The variant that a key's value must name, or null unless the key is our tag in a variant of a sealed type. */
    @Nullable
    Variant taggedBy(String key) {
        return key.equals(Variants.TAG_KEY) && !ignored.contains(key) && propertyOf(key) == null ? variant : null;
    }

    /** The property that an unknown key differs from only in case and separators, or null. */
    @Nullable
    String resembledBy(String key) {
        return ignored.contains(key) ? null : byLetters.get(letters(key));
    }

    private static String letters(String key) {
        StringBuilder letters = new StringBuilder(key.length());
        for (int i = 0; i < key.length(); i++) {
            char c = key.charAt(i);
            if (c != '_' && c != '-' && !Character.isSpaceChar(c) && Character.getType(c) != Character.FORMAT) {
                letters.append(c);
            }
        }
        return letters.toString().toLowerCase(Locale.ROOT);
    }
}
