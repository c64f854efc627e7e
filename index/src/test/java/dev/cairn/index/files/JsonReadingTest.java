package dev.cairn.index.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetTime;
import java.time.Year;
import java.time.YearMonth;
import java.util.Calendar;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** JSON that people and other programs wrote. Single quotes stand for double ones. */
@SuppressWarnings("ArrayRecordComponent") // Stored records do hold arrays.
class JsonReadingTest {
    record Server(String host, int port, @JsonAlias("tries") int maxRetries) {}

    record RankedServer(int rank, @JsonUnwrapped Server server) {}

    record Names(Map<Integer, String> byNumber) {}

    record RankedNames(int rank, @JsonUnwrapped Names names) {}

    record Site(List<Server> servers) {}

    record Every(
            int i,
            Integer boxed,
            long l,
            byte b,
            short s,
            char c,
            float f,
            double d,
            boolean flag,
            String text,
            BigInteger big,
            BigDecimal decimal,
            DayOfWeek day,
            int[] ints,
            long[] longs,
            float[] floats,
            boolean[] flags,
            byte[] bytes,
            String[] texts,
            List<String> names,
            List<Integer> counts,
            Optional<Integer> maybe,
            OptionalInt maybeInt,
            Map<Integer, String> byNumber,
            Map<Byte, String> byByte,
            Map<String, Integer> byName,
            Object any,
            JsonNode tree,
            LocalDate date,
            LocalDateTime local,
            Instant instant,
            Date old,
            Calendar calendar,

            @JsonFormat(pattern = "yyyyMMdd", timezone = "UTC")
            Date compact,

            Duration span,
            LocalTime time,
            OffsetTime zonedTime,
            Year year,
            YearMonth month,
            MonthDay birthday,
            Map<Float, String> byFloat,
            Map<Double, String> byDouble,
            Map<Date, String> byDate,
            UUID uuid,
            ItemId id,
            Server server) {}

    static final class Settings {
        public int retries = 3;
        public String name = "none";
    }

    sealed interface Shape {
        record Circle(int radius) implements Shape {}

        record Ring(int radius, int hole, int color) implements Shape {}

        record Ball(int size, int color) implements Shape {}
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind", visible = true)
    @JsonSubTypes(@JsonSubTypes.Type(value = Dog.class, name = "dog"))
    interface Pet {}

    record Dog(String kind, int age) implements Pet {}

    sealed interface Reading {
        record Measured(float level, Ratio ratio, Price price, Map<Integer, String> notes) implements Reading {}
    }

    record Ratio(@JsonValue double value) {
        @JsonCreator
        Ratio {}
    }

    record Price(@JsonValue BigDecimal value) {
        @JsonCreator
        Price {}
    }

    record Positive(int value) {
        Positive {
            if (value <= 0) {
                throw new IllegalArgumentException("not positive");
            }
        }
    }

    private static <T> T read(String json, TypeOf<T> type) throws IOException {
        return JsonCodec.decode(json.replace('\'', '"').getBytes(UTF_8), type, ItemId.id("a.json"));
    }

    private static <T> T read(String json, Class<T> type) throws IOException {
        return read(json, TypeOf.of(type));
    }

    private static void assertRefused(String json, Class<?> type, String ending) {
        assertThatThrownBy(() -> read(json, type))
                .isInstanceOf(EncodingException.Json.class)
                .hasMessageStartingWith("a.json[0]: bad JSON: line ")
                .hasMessageEndingWith(ending.replace('\'', '"'));
    }

    /** For the refusals whose cause is in Jackson's own words. */
    private static void assertRefusedAt(String json, Class<?> type, String place) {
        assertThatThrownBy(() -> read(json, type))
                .isInstanceOf(EncodingException.Json.class)
                .hasMessageStartingWith("a.json[0]: bad JSON: " + place + ": ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            i        | 2.9; null; ''; ' '; 'null'; '2.9'; 1e-1; 2147483648; 1e999999999; true; [1]; {}
            boxed    | 2.9; ''; 'null'
            l        | 0.5; 9223372036854775808; 1e19; null
            b        | 128; 255; -129; '200'
            s        | 32768; 1.5
            c        | 65; ''; 'ab'; null
            f        | 1e39; '1e39'; 1e-60; 16777217; '16777217'; null; ''
            d        | 1e309; -1e309; 1e-400; 9007199254740993; false
            flag     | 2; null; ''; 'yes'; 1.0
            text     | 1; 1.5; true; []
            big      | 2.5; ''
            decimal  | ''; true
            day      | 0; '0'; ''; 'monday'; 1.5
            ints     | [1, null]; [1.5]; ['']; [[1]]; ''; 1
            longs    | [0.1]
            floats   | [1e39]; [null]
            flags    | [null]; [2]
            bytes    | [256]; [1.5]; [null]
            texts    | [1]
            names    | [true]; ''
            counts   | [2.9]; ['']
            maybe    | 2.9; ''
            maybeInt | 2.9; ''
            byNumber | {'1': 'a', '01': 'b'}; {'x': 'a'}; {'1.5': 'a'}
            byByte   | {'200': 'a'}
            byName   | {'a': 1, 'a': 2}; ''
            any      | 1e999; [{'a': 1, 'a': 2}]; {'a': [1e999]}
            tree     | {'a': 1e999}; {'a': 1, 'a': 2}
            date     | ''; '2024-02-30'; '2024-01-01T10:00'; 20240101
            local    | '2024-01-01T10:00Z'; [2024, 1, 1, 5, 0, 1.5]; [2024, 1, 1, 5, 0, 1, 0.5]
            instant  | ''; '2024'; 1700000000000
            old      | '2024-02-31'; '2024'; '20240101'; '-1'; 1.5; '2024-01-01T10:00:00.0001Z'
            calendar | '2024'
            span     | 1e19; -1e19; 1e100; 18446744073709551617.0; 9223372036854775808; 1e-12; 1e999999999; '90'
            time     | [1, 2.5]; [1.5, 2]; [1, 2, 3.5]; [1, 2, 3, 4.5]; [1, null]; '2024-01-01T10:00'
            zonedTime| [1, 2.5, 'Z']; [1, 2, 3.5, 'Z']
            year     | 2024.5; 1e19
            month    | [2024, 1.5]; [2024.5, 1]
            birthday | [1.5, 1]; [1, 1.5]
            byFloat  | {'16777217': 'a'}; {'1e39': 'a'}
            byDouble | {'9007199254740993': 'a'}
            byDate   | {'2024': 'a'}
            uuid     | ''; 5
            id       | 'a'; {'name': 'a'}; {'name': '..', 'index': 0}; {'name': '', 'index': 1}; {'name': 'a', 'index': -1}
            server   | ''; {'Port': 1}; {'port': 1, 'PORT': 2}; {'max_retries': 1}; {'port ': 1}; {'tries': 1, 'maxRetries': 2}
            """)
    void refusesWhatWouldBeReadAsSomethingElse(String key, String values) {
        for (String value : values.split("; ", -1)) {
            assertThatThrownBy(() -> read("{\n'" + key + "': " + value + "}", Every.class), "%s", value)
                    .isInstanceOf(EncodingException.Json.class)
                    .hasMessageMatching("(?s)a.json\\[0]: bad JSON: line 2, column \\d+, at " + key + "\\b.*")
                    .message()
                    .doesNotContain("Source:");
        }
    }

    @Test
    void saysWhereAndWhy() {
        assertRefused(
                "{'servers': [{},\n  {'host': 'é', 'port': 2.9}]}",
                Site.class,
                "line 2, column 28, at servers[1].port: expected a value of type int, found 2.9");
        assertRefused("{'Retries': 1}", Settings.class, "column 15, at Retries: the key must be spelled retries");
        assertRefused("{'port': 1, 'port': 2}", Server.class, "at port: the key is given twice");
        assertRefusedAt("{'servers': 3}", Site.class, "line 1, column 14, at servers");
        assertRefusedAt("{'servers': [7]}", Site.class, "line 1, column 15, at servers[0]");
        assertRefusedAt("{'servers': [{},\n {'port': 1,}]}", Site.class, "line 2, column 14, at servers[1]");
        assertRefusedAt("{'servers': [", Site.class, "line 1, column 14, at servers");
        assertRefusedAt("// note\n{}", Site.class, "line 1, column 2");
        assertRefusedAt("{} {}", Site.class, "line 1, column 5");
        assertRefusedAt(" ", Site.class, "line 1, column 2");
        assertRefused("null", Site.class, "expected a value, found null");
        assertRefusedAt("null", int.class, "line 1, column 5");
        assertRefused("{'value': 0}", Positive.class, "not positive");
    }

    @Test
    void keepsReadingWhatLosesNothing() throws IOException {
        Every read = read("""
                {'i': '3', 'boxed': null, 'l': 9007199254740993.0, 's': 1e2, 'f': 0.1, 'd': 'NaN', 'flag': 1,
                 'big': 2.0, 'longs': [9007199254740993.0], 'bytes': [200, -1], 'date': '2024-01-01T00:00:00Z',
                 'instant': 1700000000.5, 'maybe': null, '//': 'one', '//': {'a': 1, 'a': 2}, 'server': {'tries': 4, '_port': 9, 'port': 1}}
                """, Every.class);
        assertThat(read)
                .extracting(Every::i, Every::boxed, Every::l, Every::s, Every::f, Every::d, Every::flag, Every::big)
                .containsExactly(3, null, 9007199254740993L, (short) 100, 0.1f, Double.NaN, true, BigInteger.TWO);
        assertThat(read.longs()).containsExactly(9007199254740993L);
        assertThat(read.bytes()).containsExactly(-56, -1);
        assertThat(read.date()).isEqualTo("2024-01-01");
        assertThat(read.instant()).isEqualTo("2023-11-14T22:13:20.5Z");
        assertThat(read.maybe()).isEmpty();
        assertThat(read.server()).isEqualTo(new Server(null, 1, 4));
    }

    @Test
    void keepsReadingTimesAndKeysThatFit() throws IOException {
        Every read = read("""
                {'span': -1.5, 'time': [1, 2, 3], 'zonedTime': [1, 2, '+02:00'], 'month': [2024, 6], 'date': [2024, 6, 1],
                 'old': 2024, 'calendar': '2024-06-01T10:00:00.120000Z', 'compact': '19700102', 'i': 7,
                 'byFloat': {'16777216': 'a', '0.1': 'b'}}
                """, Every.class);
        assertThat(List.of(read.span(), read.time(), read.zonedTime(), read.month(), read.date(), read.i()))
                .hasToString("[PT-1.5S, 01:02:03, 01:02+02:00, 2024-06, 2024-06-01, 7]");
        assertThat(read.old().toInstant()).isEqualTo("1970-01-01T00:00:02.024Z");
        assertThat(read.calendar().toInstant()).isEqualTo("2024-06-01T10:00:00.120Z");
        assertThat(read.compact().toInstant()).isEqualTo("1970-01-02T00:00:00Z");
        assertThat(read.byFloat()).containsOnlyKeys(16777216f, 0.1f);
        assertThat(read("-9223372036854775808", Duration.class)).isEqualTo(Duration.ofSeconds(Long.MIN_VALUE));
    }

    @Test
    void aMissingKeyKeepsItsDefault() throws IOException {
        assertThat(read("{}", Server.class)).isEqualTo(new Server(null, 0, 0));
        assertThat(read("{'name': 'a'}", Settings.class).retries).isEqualTo(3);
    }

    @Test
    void aVariantIsKnownByItsKeysOrItsTag() throws IOException {
        assertThat(read("{'radius': 1}", Shape.class)).isEqualTo(new Shape.Circle(1));
        assertThat(read("{'hole': 1, 'note': []}", Shape.class)).isEqualTo(new Shape.Ring(0, 1, 0));
        assertThat(read("{'radius': 1, '@type': 'Ring'}", Shape.class)).isEqualTo(new Shape.Ring(1, 0, 0));
        assertRefused("{'color': 1}", Shape.class, "more than one variant fits; give '@type' as one of Ring, Ball");
        assertRefused("{'@type': 'Cube'}", Shape.class, "no variant fits; give '@type' as one of Circle, Ring, Ball");
        assertThatThrownBy(() -> read("[{'radius': 1},\n{'radius': 2.5}]", Shape[].class))
                .hasMessageContaining("line 2, column 16, at [1].radius");
        assertThatThrownBy(() -> read("[{'radius': 1},\n{'radius' 2}]", Shape[].class))
                .hasMessageContaining("line 2, column 12");
    }

    @ParameterizedTest
    @ValueSource(classes = {Reading.class, Reading.Measured.class})
    void aVariantIsReadAsExactlyAsAnyRecord(Class<?> type) throws IOException {
        // Rounding this level to a double first would give the next float.
        assertThat(read("{'level': 7.038531e-26, 'ratio': -0.0, 'price': 0.12345678901234567890}", type))
                .isEqualTo(new Reading.Measured(
                        7.038531e-26f, new Ratio(-0.0), new Price(new BigDecimal("0.12345678901234567890")), null));
        assertRefused("{'ratio': 1e-400}", type, "at ratio: expected a value of type double, found 1e-400");
        assertRefused("{'notes': {'1': 'a', '01': 'b'}}", type, "at notes.01: the key is given twice");
        assertRefused("{'level': 1, 'level': 2}", type, "at level: the key is given twice");
        assertThat(read("{'level': 1, 'x': {'a': 1, 'a': 2}}", type))
                .isEqualTo(new Reading.Measured(1, null, null, null));
    }

    @Test
    void jacksonsOwnTagsAreCheckedToo() throws IOException {
        assertThat(read("{'kind': 'dog', 'age': 2}", Pet.class)).isEqualTo(new Dog("dog", 2));
        assertRefused("{'age': 2.5, 'kind': 'dog'}", Pet.class, "found 2.5");
        assertRefused("{'Age': 2, 'kind': 'dog'}", Pet.class, "must be spelled age");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsEveryUnicodeEncodingWithOrWithoutItsMark(String encoding) throws IOException {
        for (String mark : List.of("", "\uFEFF")) {
            byte[] bytes = (mark + "{\"host\": \"é😀\uFFFD\"}\r\n").getBytes(Charset.forName(encoding));
            assertThat(JsonCodec.decode(bytes, TypeOf.of(Server.class), ItemId.id("a"))
                            .host())
                    .isEqualTo("é😀\uFFFD");
        }
    }

    @Test
    void refusesALegacyCodePage() {
        byte[] bytes = "{\n\"host\": \"café\"}".getBytes(ISO_8859_1);
        assertThatThrownBy(() -> JsonCodec.decode(bytes, TypeOf.of(Server.class), ItemId.id("a")))
                .hasMessageEndingWith("line 2, column 13: the byte 0xE9 is not UTF-8; save the file as UTF-8");
    }

    @ParameterizedTest
    @CsvSource({
        "22c0af22, UTF-8",
        "22eda08022, UTF-8",
        "220000d861002200, UTF-16LE",
        "000000220011000000000022, UTF-32BE"
    })
    void refusesMalformedText(String hex, String encoding) {
        byte[] bytes = HexFormat.of().parseHex(hex);
        assertThatThrownBy(() -> JsonCodec.decode(bytes, TypeOf.of(String.class), ItemId.id("a")))
                .hasMessageContainingAll("line 1, column 2: the byte", "is not " + encoding);
    }

    @Test
    void aKeyMayRepeatOnlyIfNothingIsLost() throws IOException {
        assertThat(read("{'host': 'a', 'host': 'a', 'x': 1, 'x': 2}", Server.class))
                .isEqualTo(new Server("a", 0, 0));
        assertThat(read("{'size': 1, 'x': 1, 'x': 2}", Shape.class)).isEqualTo(new Shape.Ball(1, 0));
        assertThat(read("{'byNumber': {'1': 'a', '1': 'a'}}", Names.class)).isEqualTo(new Names(Map.of(1, "a")));
        assertRefused("{'host': 'a', 'host': 'b'}", Server.class, "at host: the key is given twice");
        assertRefused(
                "{'byNumber': {'1': 'a', '01': 'b'}}", RankedNames.class, "at byNumber.01: the key is given twice");
    }

    @Test
    void aMessageIsShortAndHarmlessInATerminal() {
        String text = "a\\u001b[2J\\n\\u202e" + "x".repeat(5000);
        for (String json : List.of("{'day': '" + text + "'}", "{'byName': {'" + text + "': 0.5}}")) {
            assertThatThrownBy(() -> read(json, Every.class))
                    .message()
                    .contains("\\u001B[2J\\u000A\\u202Exxx")
                    .matches("[ -~]{1,700}");
        }
    }

    @Test
    void aVariantIsNeverReadAsAnother() throws IOException {
        assertThat(read("{'@type': 'Ring', 'radius': 1}", Shape.Ring.class)).isEqualTo(new Shape.Ring(1, 0, 0));
        assertRefused("{'@type': 'Ball', 'radius': 1}", Shape.Ring.class, "at @type: expected the tag Ring");
        assertRefused("{'radius': 1, '@type': 'Cube'}", Shape.Ring.class, "at @type: expected the tag Ring");
        assertRefused("{'@type': 'Ring', '@type': 'Ball'}", Shape.class, "at @type: the key is given twice");
        assertThat(read("{'@type': 'Thing', 'port': 1}", Server.class)).isEqualTo(new Server(null, 1, 0));
    }

    @Test
    void anUnwrappedRecordHasItsKeysChecked() throws IOException {
        assertRefused("{'rank': 1, 'Port': 2}", RankedServer.class, "at Port: the key must be spelled port");
        assertRefused("{'max_retries': 2}", RankedServer.class, "the key must be spelled maxRetries");
        assertThat(read("{'Server': 'a', 'port': 2}", RankedServer.class))
                .isEqualTo(new RankedServer(0, new Server(null, 2, 0)));
    }

    @Test
    void aRefusalInAnUnwrappedRecordHasAPlace() {
        assertRefused(
                "{'rank': 1, 'port': 2.5}",
                RankedServer.class,
                "line 1, column 25, at port: expected a value of type int, found 2.5");
    }
}
