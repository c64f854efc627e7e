package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonToken;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The {@link ScalarRule}s of dates, times and durations. */
final class TimeRules {
    private static final Pattern TIME_OF_DAY = Pattern.compile("T.*[1-9]");
    private static final Pattern BARE_NUMBER = Pattern.compile("\\s*[-+]?[0-9.]+\\s*");
    private static final Pattern BELOW_MILLISECONDS = Pattern.compile("\\.[0-9]{3,}[1-9]");
    private static final long LAST_EPOCH_DAY = LocalDate.of(9999, 12, 31).toEpochDay();
    private static final long SECONDS_PER_DAY = 24 * 60 * 60;
    private static final BigDecimal NANOSECOND = new BigDecimal("1e-9");
    private static final BigDecimal MAX_SECONDS =
            BigDecimal.valueOf(Long.MAX_VALUE).add(BigDecimal.ONE);

    /** For each number of a date or a time that is written as an array, such as {@code [2024, 6, 1]}. */
    private static final ScalarRule FIELD = ScalarRule.whole(Integer.MIN_VALUE, Integer.MAX_VALUE);

    private static final Set<Class<?>> READ_FROM_ARRAYS =
            Set.of(LocalDate.class, LocalTime.class, LocalDateTime.class, YearMonth.class, MonthDay.class);

    private static final ScalarRule MOMENT = new ScalarRule(
            "a time in ISO 8601, or in seconds from 1970 until the year 9999",
            (token, text) -> isCountUpTo(LAST_EPOCH_DAY * SECONDS_PER_DAY, token, text));

    private static final ScalarRule MILLISECONDS = new ScalarRule(
            "a time in ISO 8601 down to milliseconds, or a number of them from 1970",
            (token, text) -> token != JsonToken.VALUE_STRING
                    || !(BARE_NUMBER.matcher(text).matches()
                            || BELOW_MILLISECONDS.matcher(text).find()));

    private static final Map<Class<?>, ScalarRule> BY_CLASS = Map.ofEntries(
            Map.entry(
                    LocalDate.class,
                    new ScalarRule(
                            "a date without a time",
                            (token, text) -> isCountUpTo(LAST_EPOCH_DAY, token, text)
                                    && !TIME_OF_DAY.matcher(text).find())),
            Map.entry(LocalTime.class, new ScalarRule("a time without a date", (_, text) -> !text.contains("T"))),
            Map.entry(
                    LocalDateTime.class,
                    new ScalarRule(
                            "a date and time without a zone",
                            (_, text) -> !text.trim().endsWith("Z"))),
            Map.entry(Instant.class, MOMENT),
            Map.entry(OffsetDateTime.class, MOMENT),
            Map.entry(ZonedDateTime.class, MOMENT),
            Map.entry(Calendar.class, MILLISECONDS),
            Map.entry(GregorianCalendar.class, MILLISECONDS),
            Map.entry(
                    Duration.class,
                    new ScalarRule(
                            "a duration in ISO 8601, or a number of seconds that one can hold", TimeRules::isSpan)));

    private TimeRules() {}

    static @Nullable ScalarRule of(Class<?> type) {
        // The dates of java.sql are subclasses, and that module may be absent.
        return Date.class.isAssignableFrom(type) ? MILLISECONDS : BY_CLASS.get(type);
    }

    /** The rule for the elements, if Jackson reads a type from an array without a deserializer for them. */
    static @Nullable ScalarRule ofElements(Class<?> type) {
        if (type == OffsetTime.class) {
            // The offset comes last, as a string.
            return new ScalarRule(
                    FIELD.expected(),
                    (token, text) ->
                            token == JsonToken.VALUE_STRING || FIELD.accepts().test(token, text));
        }
        return READ_FROM_ARRAYS.contains(type) ? FIELD : null;
    }

    /** Whether an annotation can give a type another notation, to which its rule does not apply. */
    static boolean takesFormat(Class<?> type) {
        return Temporal.class.isAssignableFrom(type) || MILLISECONDS.equals(of(type));
    }

    /**
     * Jackson reads any number as a count from 1970. One that is too large has another unit, or is a date such as
     * 20240601, and so is one in a string. Whatever is no number passes.
     */
    private static boolean isCountUpTo(long max, JsonToken token, String text) {
        return token.isNumeric()
                ? Math.abs(Double.parseDouble(text)) <= (double) max
                : !BARE_NUMBER.matcher(text).matches();
    }

    /** Jackson keeps the low 64 bits of the seconds. A fraction may be cut to nanoseconds, but not to nothing. */
    private static boolean isSpan(JsonToken token, String text) {
        if (!token.isNumeric()) {
            return true;
        }
        try {
            BigDecimal seconds = new BigDecimal(text);
            BigDecimal size = seconds.abs();
            return seconds.signum() == 0
                    || (size.compareTo(NANOSECOND) >= 0
                            && seconds.compareTo(MAX_SECONDS) < 0
                            && size.compareTo(MAX_SECONDS) <= 0);
        } catch (NumberFormatException hugeExponent) {
            return false;
        }
    }
}
