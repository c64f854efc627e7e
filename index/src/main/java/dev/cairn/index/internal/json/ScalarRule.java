package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Which tokens a type takes without loss. Jackson does the conversion, once the rule has let a token through. */
record ScalarRule(String expected, BiPredicate<JsonToken, String> accepts) {
    private static final Pattern NOT_FINITE = Pattern.compile("NaN|-?(Infinity|INF)");
    private static final Pattern TRUTH = Pattern.compile("true|false|True|False|TRUE|FALSE");
    private static final Pattern WHOLE = Pattern.compile("\\s*[-+]?[0-9]+\\s*");
    private static final Pattern NOT_ZERO = Pattern.compile("^[^eE]*[1-9]");

    /** No whole number of this many characters is beyond a long. */
    private static final int SAFE_LONG_CHARS = 18;

    static final ScalarRule TEXT = new ScalarRule("a string", (token, _) -> token == JsonToken.VALUE_STRING);
    static final ScalarRule DOUBLE = floating("double", false);

    /** Other programs write a byte string as an array of numbers up to 255, and the bits are all kept. */
    static final ScalarRule BYTE_OF_ARRAY = whole(Byte.MIN_VALUE, 255);

    private static final ScalarRule INT = whole(Integer.MIN_VALUE, Integer.MAX_VALUE);
    private static final ScalarRule LONG = whole(Long.MIN_VALUE, Long.MAX_VALUE);
    private static final ScalarRule BOOLEAN = new ScalarRule(
            "true or false",
            (token, text) -> token == JsonToken.VALUE_NUMBER_INT
                    ? text.equals("0") || text.equals("1")
                    : token.isBoolean() || TRUTH.matcher(text.trim()).matches());

    private static final Map<Class<?>, ScalarRule> BY_CLASS = Map.ofEntries(
            Map.entry(boolean.class, BOOLEAN),
            Map.entry(AtomicBoolean.class, BOOLEAN),
            Map.entry(byte.class, whole(Byte.MIN_VALUE, Byte.MAX_VALUE)),
            Map.entry(short.class, whole(Short.MIN_VALUE, Short.MAX_VALUE)),
            Map.entry(int.class, INT),
            Map.entry(OptionalInt.class, INT),
            Map.entry(AtomicInteger.class, INT),
            Map.entry(long.class, LONG),
            Map.entry(OptionalLong.class, LONG),
            Map.entry(AtomicLong.class, LONG),
            Map.entry(float.class, floating("float", true)),
            Map.entry(double.class, DOUBLE),
            Map.entry(OptionalDouble.class, DOUBLE),
            Map.entry(BigInteger.class, new ScalarRule("a whole number", ScalarRule::isAnyWhole)),
            Map.entry(String.class, TEXT),
            Map.entry(
                    char.class,
                    new ScalarRule(
                            "a string of one character",
                            (token, text) -> token == JsonToken.VALUE_STRING && text.length() == 1)));

    static @Nullable ScalarRule of(Class<?> type) {
        ScalarRule rule = BY_CLASS.get(MethodType.methodType(type).unwrap().returnType());
        return rule != null ? rule : TimeRules.of(type);
    }

    void check(JsonParser parser) throws IOException {
        JsonToken token = parser.currentToken();
        if (!accepts.test(token, parser.getText())) {
            throw Misfit.expected(expected, parser);
        }
    }

    static ScalarRule whole(long min, long max) {
        return new ScalarRule("a whole number from " + min + " to " + max, (token, text) -> {
            try {
                long value = token == JsonToken.VALUE_NUMBER_INT && text.length() <= SAFE_LONG_CHARS
                        ? Long.parseLong(text)
                        : new BigDecimal(text.trim()).longValueExact();
                return value >= min && value <= max;
            } catch (NumberFormatException | ArithmeticException notWhole) {
                return false;
            }
        });
    }

    private static boolean isAnyWhole(JsonToken token, String text) {
        try {
            // Jackson refuses a string that is anything but digits.
            return token != JsonToken.VALUE_NUMBER_FLOAT
                    || new BigDecimal(text).stripTrailingZeros().scale() <= 0;
        } catch (NumberFormatException | ArithmeticException hugeExponent) {
            return false;
        }
    }

    /** A fraction may round, as nearly all must. Nothing may become infinite or zero, nor a whole number another. */
    private static ScalarRule floating(String name, boolean single) {
        return new ScalarRule("a number that a " + name + " can hold", (token, text) -> {
            if (token == JsonToken.VALUE_STRING && NOT_FINITE.matcher(text).matches()) {
                return true;
            }
            try {
                double value = single ? Float.parseFloat(text) : Double.parseDouble(text);
                if (!isInRange(value, text)) {
                    return false;
                }
                // A key is always a string, so the text decides what is a whole number.
                if (token == JsonToken.VALUE_NUMBER_FLOAT
                        || !WHOLE.matcher(text).matches()) {
                    return true;
                }
                // JavaScript prints a large double as its shortest digits and then zeros.
                String shortest = single ? Float.toString((float) value) : Double.toString(value);
                BigDecimal written = new BigDecimal(text.trim());
                return written.compareTo(new BigDecimal(value)) == 0
                        || written.compareTo(new BigDecimal(shortest)) == 0;
            } catch (NumberFormatException notANumber) {
                return false;
            }
        });
    }

    /** Whether the number that was parsed from a text has neither overflowed nor vanished. */
    static boolean isInRange(double parsed, String text) {
        return Double.isFinite(parsed)
                && (parsed != 0 || !NOT_ZERO.matcher(text).find());
    }
}
