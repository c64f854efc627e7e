package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.CharBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks the keys of each object as they go by. Jackson's own check would also refuse repeats that lose nothing. */
final class CheckedParser extends JsonParserDelegate {
    private final Deque<OpenObject> objects = new ArrayDeque<>();

    /** The whole text, or null if this parser replays tokens that Jackson has buffered. */
    private final @Nullable CharBuffer text;

    /** The parser of the whole text, which is the only one that the deserializer of a map's keys can reach. */
    private final CheckedParser outermost;

    /** The map key that was converted last, as its spelling and its value. */
    private Map.@Nullable Entry<String, Object> mapKey;

    private CheckedParser(JsonParser parser, @Nullable CharBuffer text, @Nullable JsonParser outermost) {
        super(parser);
        this.text = text;
        this.outermost = outermost instanceof CheckedParser checked ? checked : this;
        if (isInObject()) {
            objects.push(new OpenObject());
        }
    }

    static CheckedParser open(ObjectMapper mapper, CharBuffer text) throws IOException {
        return new CheckedParser(mapper.createParser(text.array(), text.position(), text.length()), text, null);
    }

    static CheckedParser of(JsonParser parser, DeserializationContext context) {
        return parser instanceof CheckedParser checked ? checked : new CheckedParser(parser, null, context.getParser());
    }

    private boolean isInObject() {
        return hasToken(JsonToken.START_OBJECT) || hasToken(JsonToken.FIELD_NAME);
    }

    /** Says which class the present object is read as. */
    void expectKeysOf(CheckedBean bean) {
        if (isInObject()) {
            objects.element().expectKeysOf(bean);
        }
    }

    /** Says what the present key of a map was converted to, since "1" and "01" are the same number. */
    void onMapKey(String spelling, Object key) {
        mapKey = key instanceof String ? null : Map.entry(spelling, key);
    }

    /** A second parser, without checks, that begins with the present value. Returns null if there is no text. */
    @Nullable
    JsonParser lookAhead() throws IOException {
        if (text == null) {
            return null;
        }
        int start = text.position() + (int) currentTokenLocation().getCharOffset();
        return getCodec().getFactory().createParser(text.array(), start, text.limit() - start);
    }

    @Override
    public @Nullable JsonToken nextToken() throws IOException {
        String key = hasToken(JsonToken.FIELD_NAME) ? currentName() : null;
        JsonToken token = delegate.nextToken();
        if (key != null) {
            objects.element().onEntry(key, this);
            if (outermost.mapKey != null && outermost.mapKey.getKey().equals(key)) {
                objects.element().requireOnce(outermost.mapKey.getValue(), key, this);
            }
            outermost.mapKey = null;
        }
        if (token == JsonToken.START_OBJECT) {
            objects.push(new OpenObject());
        } else if (token == JsonToken.END_OBJECT && !objects.isEmpty()) {
            objects.pop().onEnd();
        }
        return token;
    }

    @Override
    public @Nullable JsonToken nextValue() throws IOException {
        JsonToken token = nextToken();
        return token == JsonToken.FIELD_NAME ? nextToken() : token;
    }

    @Override
    public JsonParser skipChildren() throws IOException {
        if (hasToken(JsonToken.START_OBJECT)) {
            objects.pop();
        }
        return super.skipChildren();
    }

    /** Jackson would take 9007199254740993.0 through a double, and lose its last digit. */
    @Override
    public long getValueAsLong() throws IOException {
        return hasToken(JsonToken.VALUE_NUMBER_FLOAT) ? new BigDecimal(getText()).longValue() : super.getValueAsLong();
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
