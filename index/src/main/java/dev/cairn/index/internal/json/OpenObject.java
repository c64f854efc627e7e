package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.cairn.index.internal.json.Variants.Variant;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Watches the keys of one JSON object as it is read, for any whose value would be dropped in silence. */
final class OpenObject {
    private record Lookalike(String key, JsonLocation place) {}

    private static final Object NOT_A_STRING = new Object();

    private final Map<String, Object> values = new HashMap<>();
    private @Nullable Set<Object> mapKeys;
    private @Nullable Map<String, Lookalike> lookalikes;
    private @Nullable PropertyKeys properties;
    private @Nullable String awaitingValue;
    private @Nullable Variant awaitingTag;

    /** Says that the object is a record's or bean's. Otherwise every key counts, as in a map. */
    void expect(PropertyKeys keys) {
        properties = keys;
    }

    void onKey(JsonParser parser) throws IOException {
        String key = parser.currentName();
        awaitingValue = properties == null ? key : properties.propertyOf(key);
        awaitingTag = properties == null ? null : properties.taggedBy(key);
        if (awaitingValue != null || awaitingTag != null || properties == null) {
            return;
        }
        String meant = properties.resembledBy(key);
        if (meant == null) {
            return;
        }
        Lookalike lookalike = new Lookalike(key, parser.currentTokenLocation());
        if (meant.equalsIgnoreCase(key)) {
            throw refusal(parser, lookalike, meant);
        }
        // Beside "id", a key such as "_id" means something else. That is known only at the end.
        if (lookalikes == null) {
            lookalikes = new LinkedHashMap<>();
        }
        lookalikes.putIfAbsent(meant, lookalike);
    }

    void onValue(JsonParser parser) throws IOException {
        if (awaitingTag != null && !awaitingTag.hasTag(parser.getText())) {
            throw Misfit.expected(
                    "the tag " + Complaints.quote(awaitingTag.type().getSimpleName()), parser);
        }
        awaitingTag = null;
        if (awaitingValue == null) {
            return;
        }
        // Jackson itself writes a string twice where a type's tag is also its property, and nothing is lost by that.
        boolean isString = parser.hasToken(JsonToken.VALUE_STRING);
        Object value = isString ? parser.getText() : NOT_A_STRING;
        Object earlier = values.put(awaitingValue, value);
        if (earlier != null && !(isString && earlier.equals(value))) {
            throw new Misfit(parser, "the key " + Complaints.quote(awaitingValue) + " is given twice");
        }
        awaitingValue = null;
    }

    /** Takes a map's key after its conversion, since "1" and "01" are one number. */
    void onMapKey(JsonParser parser, Object key) throws IOException {
        if (mapKeys == null) {
            mapKeys = new HashSet<>();
        }
        if (!mapKeys.add(key)) {
            throw new Misfit(parser, "the key " + Complaints.quote(key.toString()) + " is given twice");
        }
    }

    void onEnd(JsonParser parser) throws Misfit {
        if (lookalikes != null) {
            for (Map.Entry<String, Lookalike> entry : lookalikes.entrySet()) {
                if (!values.containsKey(entry.getKey())) {
                    throw refusal(parser, entry.getValue(), entry.getKey());
                }
            }
        }
    }

    private static Misfit refusal(JsonParser parser, Lookalike lookalike, String meant) {
        String cause = "the key " + Complaints.quote(lookalike.key()) + " must be spelled " + Complaints.quote(meant);
        return new Misfit(parser, cause, lookalike.place());
    }
}
