package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import com.fasterxml.jackson.databind.DeserializationContext;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks the keys of each object as they go by. Jackson's own check would also refuse repeats that lose nothing. */
final class CheckedParser extends JsonParserDelegate {
    private static final class OpenObject {
        /** The known keys so far, each with its value if that is a string. */
        final Map<Object, @Nullable String> known = new HashMap<>();

        final List<String> unknown = new ArrayList<>();

        /** The class that the object is read as. If this is null, every key is known, as in a map. */
        @Nullable
        CheckedBean bean;

        /** A string may be repeated, because Jackson itself writes one twice where a tag is also a property. */
        void add(Object identity, String key, @Nullable String text) throws IOException {
            if (known.containsKey(identity) && (text == null || !text.equals(known.get(identity)))) {
                throw Messages.badKey(key, "the key is given twice");
            }
            known.put(identity, text);
        }
    }

    private final Deque<OpenObject> objects = new ArrayDeque<>();

    /** The parser of the whole text, which is the only one that the deserializer of a map's keys can reach. */
    private final CheckedParser outermost;

    /** The object of the last key, which this parser or one that replays its tokens has read. */
    private OpenObject latest = new OpenObject();

    CheckedParser(JsonParser parser, @Nullable JsonParser outermost) {
        super(parser);
        this.outermost = outermost instanceof CheckedParser checked ? checked : this;
        objects.push(latest);
    }

    static CheckedParser of(JsonParser parser, DeserializationContext context) {
        return parser instanceof CheckedParser checked ? checked : new CheckedParser(parser, context.getParser());
    }

    /** Says which class the present object is read as. */
    void expectKeysOf(CheckedBean bean) {
        if (hasToken(JsonToken.START_OBJECT) || hasToken(JsonToken.FIELD_NAME)) {
            objects.element().bean = bean;
        }
    }

    /** Says what the last key of a map was converted to, since "1" and "01" are the same number. */
    void onMapKey(Object key, String spelling) throws IOException {
        latest.add(key, spelling, spelling);
    }

    /** Gives up the present value, whose keys are then not checked, and returns the parser to take it from. */
    JsonParser release() {
        if (hasToken(JsonToken.START_OBJECT)) {
            objects.pop();
        }
        return delegate;
    }

    @Override
    public @Nullable JsonToken nextToken() throws IOException {
        String key = hasToken(JsonToken.FIELD_NAME) ? currentName() : null;
        JsonToken token = delegate.nextToken();
        OpenObject object = objects.element();
        if (key != null) {
            String name = object.bean == null ? key : object.bean.propertyOf(key);
            if (name == null) {
                object.unknown.add(key);
            } else {
                object.add(name, key, token == JsonToken.VALUE_STRING ? getText() : null);
            }
        }
        if (token == JsonToken.FIELD_NAME) {
            outermost.latest = object;
        } else if (token == JsonToken.START_OBJECT) {
            objects.push(new OpenObject());
        } else if (token == JsonToken.END_OBJECT) {
            objects.pop();
        }
        // The tokens that Jackson buffers for an unwrapped record stop without an end.
        if ((token == JsonToken.END_OBJECT || token == null) && object.bean != null) {
            object.bean.checkKeys(object.known, object.unknown);
        }
        return token;
    }

    @Override
    public @Nullable JsonToken nextValue() throws IOException {
        return nextToken() == JsonToken.FIELD_NAME ? nextToken() : currentToken();
    }

    @Override
    public JsonParser skipChildren() throws IOException {
        release().skipChildren();
        return this;
    }

    /** Jackson would take 9007199254740993.0 through a double, and lose its last digit. */
    @Override
    public long getValueAsLong() throws IOException {
        return hasToken(JsonToken.VALUE_NUMBER_FLOAT) ? new BigDecimal(getText()).longValue() : super.getValueAsLong();
    }

    /** Jackson would take a buffered fraction through a double, and so round it twice. */
    @Override
    public float getFloatValue() throws IOException {
        boolean isBuffered = !equals(outermost);
        return isBuffered && hasToken(JsonToken.VALUE_NUMBER_FLOAT)
                ? Float.parseFloat(getText())
                : super.getFloatValue();
    }

    /** Jackson reads the numbers of a {@code JsonNode} without a deserializer that could check them. */
    @Override
    public double getDoubleValue() throws IOException {
        double value = super.getDoubleValue();
        if (!Scalars.isNearest(value, currentToken(), getText())) {
            throw Messages.expected("a value of type double", this);
        }
        return value;
    }
}
