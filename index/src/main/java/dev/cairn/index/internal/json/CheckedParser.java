package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import java.io.IOException;
import java.io.StringReader;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Makes the checks that need to see each token go by: on keys, and on the elements of arrays of primitives. */
final class CheckedParser extends JsonParserDelegate {
    private final Deque<OpenObject> objects = new ArrayDeque<>();
    private final @Nullable String source;
    private @Nullable ScalarRule elementRule;

    /** The source is the whole text, or null if the parser replays tokens that Jackson has put aside. */
    CheckedParser(JsonParser parser, @Nullable String source) {
        super(parser);
        this.source = source;
        if (parser.hasToken(JsonToken.START_OBJECT) || parser.hasToken(JsonToken.FIELD_NAME)) {
            objects.push(new OpenObject());
        }
    }

    static CheckedParser of(JsonParser parser) {
        return parser instanceof CheckedParser checked ? checked : new CheckedParser(parser, null);
    }

    /** Checks the keys of the object that the parser is at, or has just entered, against those of a class. */
    void expectKeys(PropertyKeys keys) throws IOException {
        if (hasToken(JsonToken.START_OBJECT) || hasToken(JsonToken.FIELD_NAME)) {
            objects.element().expect(keys);
        }
        if (hasToken(JsonToken.FIELD_NAME)) {
            objects.element().onKey(this);
        }
    }

    /** Checks every element until the array ends. */
    void expectElements(ScalarRule rule) {
        elementRule = rule;
    }

    void onMapKey(String text, Object key) throws IOException {
        // If the map is being replayed, this parser is somewhere else.
        if (hasToken(JsonToken.FIELD_NAME) && currentName().equals(text)) {
            objects.element().onMapKey(this, key);
        }
    }

    /** A second parser, at the object that this one is at, or null if there is no text to read again. */
    @Nullable
    JsonParser lookAhead() throws IOException {
        if (source == null || !hasToken(JsonToken.START_OBJECT)) {
            return null;
        }
        StringReader rest = new StringReader(source);
        long start = currentTokenLocation().getCharOffset();
        if (start < 0 || rest.skip(start) != start) {
            return null;
        }
        JsonParser ahead = getCodec().getFactory().createParser(rest);
        ahead.nextToken();
        return ahead;
    }

    @Override
    public @Nullable JsonToken nextToken() throws IOException {
        JsonToken token = delegate.nextToken();
        if (token == JsonToken.END_ARRAY) {
            elementRule = null;
        } else if (elementRule != null) {
            elementRule.check(this);
        }
        OpenObject object = objects.peek();
        if (object != null && token != null) {
            switch (token) {
                case FIELD_NAME -> object.onKey(this);
                case END_OBJECT -> objects.pop().onEnd(this);
                default -> object.onValue(this);
            }
        }
        if (token == JsonToken.START_OBJECT) {
            objects.push(new OpenObject());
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
    public long getLongValue() throws IOException {
        if (!hasToken(JsonToken.VALUE_NUMBER_FLOAT)) {
            return super.getLongValue();
        }
        try {
            return new BigDecimal(getText()).longValueExact();
        } catch (ArithmeticException | NumberFormatException notWhole) {
            throw Misfit.expected("a whole number", this);
        }
    }

    @Override
    public long getValueAsLong() throws IOException {
        return hasToken(JsonToken.VALUE_NUMBER_FLOAT) ? getLongValue() : super.getValueAsLong();
    }

    /** This and {@link #getNumberValue} serve the types that take any number, such as Object. */
    @Override
    public double getDoubleValue() throws IOException {
        double value = super.getDoubleValue();
        requireInRange(value);
        return value;
    }

    @Override
    public Number getNumberValue() throws IOException {
        Number value = super.getNumberValue();
        if (value instanceof Double fraction) {
            requireInRange(fraction);
        }
        return value;
    }

    private void requireInRange(double value) throws IOException {
        if (!ScalarRule.isInRange(value, getText())) {
            throw Misfit.expected(ScalarRule.DOUBLE.expected(), this);
        }
    }
}
