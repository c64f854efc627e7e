package dev.cairn.tools.snapshot.query;

import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.query.Criterion;
import dev.cairn.dbfile.query.Search;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses the sizes, types and times of search options. Bad text causes an {@link IllegalArgumentException}. */
final class SearchTerms {
    private static final List<FileType> TYPES =
            List.of(FileType.DIRECTORY, FileType.REGULAR_FILE, FileType.SYMBOLIC_LINK, FileType.PIPE, FileType.SOCKET);

    private SearchTerms() {}

    /** {@code N[kmgtp]}, in SI units. */
    static long bytes(String text) {
        int power = text.isEmpty()
                ? 0
                : "kmgtp".indexOf(text.toLowerCase(Locale.ROOT).codePointBefore(text.length())) + 1;
        String digits = text.substring(0, text.length() - Math.min(1, power));
        try {
            if (digits.chars().allMatch(c -> c >= '0' && c <= '9')) {
                return Math.multiplyExact(Long.parseLong(digits), Math.powExact(1000L, power));
            }
        } catch (NumberFormatException | ArithmeticException tooLargeOrEmpty) {
            // The message below covers both.
        }
        throw new IllegalArgumentException("'" + text + "' is not a size below 9223p, such as 500, 10k or 2G");
    }

    /** A size, after {@code +} for more than it or {@code -} for less. */
    static Criterion size(String text) {
        if (text.startsWith("+")) {
            return Criterion.size(0, bytes(text.substring(1))).negate();
        }
        return text.startsWith("-")
                ? Criterion.size(0, bytes(text.substring(1)) - 1)
                : Criterion.size(bytes(text), bytes(text));
    }

    static Criterion types(String text) {
        String letters = text.toLowerCase(Locale.ROOT);
        if (!letters.matches("[dflps]+(,[dflps]+)*")) {
            throw new IllegalArgumentException("'" + text + "' is not one or more of the types d f l p s");
        }
        FileType[] types = letters.chars()
                .filter(letter -> letter != ',')
                .mapToObj(letter -> TYPES.get("dflps".indexOf(letter)))
                .toArray(FileType[]::new);
        return Criterion.type(types[0], types);
    }

    /** A date, a date and time, a time today, or some time ago. It is in UTC unless it has an offset. */
    static Instant time(String text, Instant now) {
        Matcher ago = Pattern.compile("([+-]?[0-9]{1,12})([smhDMY])").matcher(text);
        Matcher moment = Pattern.compile(
                        "([0-9]{4}-[0-9]{2}-[0-9]{2})?(?:(?:^| +|T)([0-9]{1,2}:[0-9:.,]+) ?(Z|[+-][0-9:]+)?)?")
                .matcher(text);
        try {
            if (ago.matches()) {
                return now.atOffset(ZoneOffset.UTC)
                        .minus(Long.parseLong(ago.group(1)), unit(ago.group(2)))
                        .toInstant();
            }
            if (moment.matches() && !text.isEmpty()) {
                ZoneOffset offset = moment.group(3) == null ? ZoneOffset.UTC : ZoneOffset.of(moment.group(3));
                LocalDate date =
                        moment.group(1) == null ? LocalDate.ofInstant(now, offset) : LocalDate.parse(moment.group(1));
                LocalTime time = moment.group(2) == null ? LocalTime.MIDNIGHT : timeOfDay(moment.group(2));
                return OffsetDateTime.of(date, time, offset).toInstant();
            }
        } catch (DateTimeException | ArithmeticException impossible) {
            // The message below gives examples of valid times.
        }
        throw new IllegalArgumentException(
                "'" + text + "' is not a time such as 2024-08-06, '2024-08-06 22:13:20', 22:13:20+02:00 or 30D");
    }

    /** Like ajfs, this also reads an hour of one digit, a decimal comma, and digits beyond the nanoseconds. */
    private static LocalTime timeOfDay(String text) {
        String padded = text.charAt(1) == ':' ? "0" + text : text;
        return LocalTime.parse(padded.replace(',', '.').replaceFirst("(\\.[0-9]{9})[0-9]+$", "$1"));
    }

    private static ChronoUnit unit(String letter) {
        return switch (letter) {
            case "s" -> ChronoUnit.SECONDS;
            case "m" -> ChronoUnit.MINUTES;
            case "h" -> ChronoUnit.HOURS;
            case "D" -> ChronoUnit.DAYS;
            case "M" -> ChronoUnit.MONTHS;
            default -> ChronoUnit.YEARS;
        };
    }

    /** A warning for a glob with {@code [!a]} or {@code [[:digit:]]}, which a shell reads otherwise than we do. */
    static Optional<String> pitfallIn(String glob) {
        if (glob.indexOf('[') < 0) {
            return Optional.empty();
        }
        String withoutEscapes = glob.replaceAll("\\\\.", "_");
        if (withoutEscapes.contains("[!")) {
            return Optional.of("a ! in a class stands for itself; write [^...] to exclude characters");
        }
        return withoutEscapes.matches("(?s).*\\[:[a-z]+:].*")
                ? Optional.of("classes have no names; write a range such as [0-9]")
                : Optional.empty();
    }

    static Search.Order order(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "size" -> Search.Order.SIZE;
            case "time" -> Search.Order.TIME;
            default -> throw new IllegalArgumentException("'" + text + "' is neither size nor time");
        };
    }

    /** Refuses an empty path, so that an unset variable in a script does not stand for the whole snapshot. */
    static String path(String text) {
        if (text.isEmpty()) {
            throw new IllegalArgumentException("the path is empty; write . for the root");
        }
        return text;
    }
}
