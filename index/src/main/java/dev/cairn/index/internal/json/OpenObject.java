package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.deser.SettableBeanProperty;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Watches the keys of one JSON object as it is read, for any whose value would be dropped in silence. */
final class OpenObject {
    private record Lookalike(String key, String meant, JsonLocation place) {}

    /** The keys so far, each with its value if that is a string. */
    private final Map<Object, @Nullable String> seen = new HashMap<>();

    private final List<Lookalike> lookalikes = new ArrayList<>();

    /** The class that the object is read as. If this is null, every key counts, as in a map. */
    private @Nullable CheckedBean bean;

    void expectKeysOf(CheckedBean bean) {
        this.bean = bean;
    }

    /** Checks a key, when the parser is at the first token of its value. */
    void onEntry(String key, JsonParser parser) throws IOException {
        SettableBeanProperty property = bean == null ? null : bean.propertyOf(key);
        if (bean == null || property != null) {
            requireOnce(property == null ? key : property.getName(), key, parser);
            return;
        }
        bean.checkTag(key, parser);
        String meant = bean.resembledBy(key);
        if (meant != null) {
            lookalikes.add(new Lookalike(key, meant, parser.currentTokenLocation()));
        }
    }

    /** A string may be repeated, because Jackson itself writes one twice where a type's tag is also its property. */
    void requireOnce(Object identity, String key, JsonParser parser) throws IOException {
        String text = parser.hasToken(JsonToken.VALUE_STRING) ? parser.getText() : null;
        if (seen.containsKey(identity) && (text == null || !text.equals(seen.get(identity)))) {
            throw refusal(key, "is given twice", parser.currentTokenLocation());
        }
        seen.put(identity, text);
    }

    /** Beside "id", a key such as "_id" means something else, so lookalikes are judged when all keys are known. */
    void onEnd() throws JsonMappingException {
        for (Lookalike each : lookalikes) {
            if (each.key().equalsIgnoreCase(each.meant()) || !seen.containsKey(each.meant())) {
                throw refusal(each.key(), "must be spelled " + Messages.quote(each.meant()), each.place());
            }
        }
    }

    private static JsonMappingException refusal(String key, String reason, JsonLocation place) {
        JsonMappingException refusal =
                new JsonMappingException(null, "the key " + Messages.quote(key) + " " + reason, place);
        return JsonMappingException.wrapWithPath(refusal, null, key);
    }
}
