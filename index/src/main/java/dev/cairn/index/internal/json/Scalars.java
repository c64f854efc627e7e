package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonToken;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.Calendar;
import java.util.Date;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Judges whether the value that Jackson has made of a token is what the token says. */
final class Scalars {
    private static final Pattern WHOLE = Pattern.compile("\\s*[-+]?[0-9]+\\s*");
    private static final Pattern BARE_NUMBER = Pattern.compile("\\s*[-+]?[0-9.]+\\s*");
    private static final Pattern NOT_ZERO = Pattern.compile("^[^eE]*[1-9]");
    private static final Pattern TIME_OF_DAY = Pattern.compile("T.*[1-9]");
    private static final Pattern BELOW_MILLISECONDS = Pattern.compile("\\.[0-9]{3,}[1-9]");
    private static final double LAST_DAY = (double) LocalDate.of(9999, 12, 31).toEpochDay();
    private static final double LAST_SECOND = LAST_DAY * 24 * 60 * 60;

    private Scalars() {}

    static boolean isFaithful(Object value, JsonToken token, String text) {
        return switch (value) {
            case String _ -> token == JsonToken.VALUE_STRING;
            case Double _, Float _ -> isNearest((Number) value, token, text);
            case Boolean _, AtomicBoolean _ -> !token.isNumeric() || text.equals("0") || text.equals("1");
            case BigDecimal _, Enum<?> _, Year _ -> true;
            case Number _ -> text.equals(value.toString()) || isSameNumber(text, new BigDecimal(value.toString()));
            case OptionalInt held -> held.isPresent() && isFaithful(held.getAsInt(), token, text);
            case OptionalLong held -> held.isPresent() && isFaithful(held.getAsLong(), token, text);
            case OptionalDouble held -> held.isPresent() && isFaithful(held.getAsDouble(), token, text);
            case LocalDate _ ->
                isCountUpTo(LAST_DAY, token, text) && !TIME_OF_DAY.matcher(text).find();
            case LocalTime _ -> !text.contains("T");
            case LocalDateTime _ -> !text.trim().endsWith("Z");
            case Instant _, OffsetDateTime _, ZonedDateTime _ -> isCountUpTo(LAST_SECOND, token, text);
            case Date _, Calendar _ ->
                isCountUpTo(Long.MAX_VALUE, token, text)
                        && !BELOW_MILLISECONDS.matcher(text).find();
            // Jackson keeps only the low 64 bits of the seconds, and cuts a fraction to nanoseconds.
            case Duration span
            when token.isNumeric() ->
                Math.abs(Double.parseDouble(text)) <= 0x1p63
                        && new BigDecimal(text).signum() == Integer.signum(span.compareTo(Duration.ZERO));
            default -> value.getClass().isArray() || !(token.isNumeric() || token.isBoolean());
        };
    }

    static boolean isTime(@Nullable Object value) {
        return value instanceof Temporal || value instanceof Date || value instanceof Calendar;
    }

    /** A fraction may be rounded. No number may become infinite or zero, and no whole number may become another. */
    static boolean isNearest(Number value, JsonToken token, String text) {
        double number = value.doubleValue();
        if (!Double.isFinite(number) || number == 0) {
            return !NOT_ZERO.matcher(text).find();
        }
        return token == JsonToken.VALUE_NUMBER_FLOAT
                || !WHOLE.matcher(text).matches()
                || isSameNumber(text, new BigDecimal(number))
                // JavaScript prints a large double as its shortest digits and then zeros.
                || isSameNumber(text, new BigDecimal(value.toString()));
    }

    private static boolean isSameNumber(String text, BigDecimal number) {
        return new BigDecimal(text.trim()).compareTo(number) == 0;
    }

    /**
     * Jackson reads any number as a count from 1970. A number that is too large has some other unit, and a number in a
     * string is more likely a date such as 20240601.
     */
    private static boolean isCountUpTo(double max, JsonToken token, String text) {
        return token.isNumeric()
                ? Math.abs(Double.parseDouble(text)) <= max
                : !BARE_NUMBER.matcher(text).matches();
    }
}
