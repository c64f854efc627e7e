package dev.cairn.index.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.ObjectIdGenerators;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Whatever is written reads back equal, or is refused. */
class JsonWritingTest {
    record Point(int x, int y) {}

    record Box<T>(T content) {}

    /** Its count has no getter, so only its equals can show that the count is lost. */
    static final class Counted<T> {
        public T content;
        private int count;

        Counted() {}

        Counted(T content, int count) {
            this.content = content;
            this.count = count;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Counted<?> that && content.equals(that.content) && count == that.count;
        }

        @Override
        public int hashCode() {
            return count;
        }
    }

    record Page<T>(List<T> items, Map<String, Box<T>> named) {}

    record Table<K>(Map<K, String> rows) {}

    record Rows(HashSet<int[]> rows) {}

    record Anything(Object value) {}

    record Shared(AtomicReference<Object> value) {}

    record Cursor<T>(T at, String next) {}

    record Link(Link next) {}

    record Maybe(Optional<Optional<String>> value) {}

    record Derived(String userName) {
        public String getUsername() {
            return userName.toUpperCase(Locale.ROOT);
        }
    }

    record Counting(int value) {
        Counting {
            value++;
        }
    }

    sealed interface Event {
        record Started() implements Event {}

        record Stopped() implements Event {}

        record Moved(Point to) implements Event {}

        record Batch(List<Event> events) implements Event {}

        @JsonInclude(JsonInclude.Include.NON_NULL)
        record Flew(Point to, String by) implements Event {}

        enum Signal implements Event {
            PING
        }
    }

    sealed interface Result<T> {
        record Ok<T>(T value) implements Result<T> {}

        record Failed<T>(String reason) implements Result<T> {}
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes(@JsonSubTypes.Type(value = Cat.class, name = "cat"))
    sealed interface Pet {}

    record Cat(int lives) implements Pet {}

    enum Code {
        A,
        B;

        @JsonValue
        int number() {
            return this == A ? 10 : 20;
        }
    }

    record Annotated(
            @JsonFormat(shape = JsonFormat.Shape.NUMBER) DayOfWeek day,
            @JsonFormat(shape = JsonFormat.Shape.STRING) long count,
            @JsonFormat(pattern = "yyyy-MM-dd'T'HH:mm'Z'") LocalDateTime at,
            Code code,
            @JsonUnwrapped Point point,
            Pet pet) {}

    record Login(String user, @JsonIgnore String password) {}

    static class Bean<T> {
        public T value;
        public final AtomicLong hits = new AtomicLong(4);
        public Set<int[]> rows = Set.of(new int[] {1}, new int[] {2});

        public long getNow() {
            return System.nanoTime();
        }
    }

    static final class SubBean<U> extends Bean<List<U>> {
        public U extra;
    }

    static final class Witness {
        final Thread reader = Thread.currentThread();
    }

    static final class WithoutCreator {
        public final int value;

        WithoutCreator(int value) {
            this.value = value;
        }
    }

    @JsonIdentityInfo(generator = ObjectIdGenerators.IntSequenceGenerator.class)
    static final class Ring {
        public Ring next = this;
        public Inner inner;

        final class Inner {
            public int size = 1;

            Ring owner() {
                return next;
            }

            public Inner() {}
        }
    }

    record Typed(@JsonTypeInfo(use = JsonTypeInfo.Id.CLASS) Object value) {}

    private static String json(Object value) throws IOException {
        return new String(JsonCodec.encode(value, null, false), UTF_8).replace('"', '\'');
    }

    private static <T> T throughJson(Object value, TypeOf<T> type) throws IOException {
        return JsonCodec.decode(JsonCodec.encode(value, type, false), type, ItemId.id("a"));
    }

    /** Both writes take the value, and give the same bytes. */
    private static <T> void assertReadsBack(T value, TypeOf<T> type) throws IOException {
        assertThat(value.equals(throughJson(value, type))).isTrue();
        assertThat(JsonCodec.encode(value, null, false)).isEqualTo(JsonCodec.encode(value, type, false));
    }

    private static <T> void assertNeedsItsType(T value, TypeOf<T> type) throws IOException {
        assertRefused(value, "give the write a TypeOf");
        assertThat(throughJson(value, type)).isEqualTo(value);
    }

    private static <T> void assertRefusedAs(T value, TypeOf<T> type, String reason) {
        assertThatThrownBy(() -> JsonCodec.encode(value, type, false))
                .isInstanceOf(EncodingException.Json.class)
                .hasMessageContaining(reason);
    }

    private static void assertRefused(Object value, String reason) {
        assertThatThrownBy(() -> JsonCodec.encode(value, null, false))
                .isInstanceOf(EncodingException.Json.class)
                .hasMessageContaining(reason);
    }

    @Test
    void longAndOddScalarsReadBack() throws IOException {
        assertReadsBack("x".repeat(20_000_001), TypeOf.of(String.class));
        assertReadsBack(Map.of("k".repeat(50_001), "\uD800", "", "\uDC80"), new TypeOf<Map<String, String>>() {});
        assertReadsBack(BigInteger.TEN.pow(2000).negate(), TypeOf.of(BigInteger.class));
        assertReadsBack(new BigDecimal("0." + "3".repeat(2000) + "0"), TypeOf.of(BigDecimal.class));
        assertReadsBack(List.of(Double.NaN, Double.NEGATIVE_INFINITY, -0.0), new TypeOf<List<Double>>() {});
        assertReadsBack(ZonedDateTime.parse("2024-06-01T12:00+02:00[Europe/Paris]"), TypeOf.of(ZonedDateTime.class));
        assertReadsBack(Optional.empty(), new TypeOf<Optional<Point>>() {});
        assertReadsBack(OptionalInt.empty(), TypeOf.of(OptionalInt.class));
        assertReadsBack(URI.create(""), TypeOf.of(URI.class));
        assertReadsBack(Locale.ROOT, TypeOf.of(Locale.class));
    }

    @Test
    void nestingReadsBackAsDeepAsItCanBeWritten() throws IOException {
        Link link = null;
        for (int depth = 0; depth < 1000; depth++) {
            link = new Link(link);
        }
        assertThat(json(throughJson(link, TypeOf.of(Link.class)))).isEqualTo(json(link));
        assertRefused(new Link(new Link(link)), "nesting depth");
        List<Object> cycle = new ArrayList<>();
        cycle.add(cycle);
        assertRefused(cycle, "nesting depth");
    }

    @Test
    void deepNestingIsReadWhateverTheCallersStack() throws Exception {
        String json = "{'events':[".repeat(499) + "{'to':{'x':1,'y':2}}" + "]}".repeat(499);
        byte[] bytes = json.replace('\'', '"').getBytes(UTF_8);
        FutureTask<Event> reading =
                new FutureTask<>(() -> JsonCodec.decode(bytes, TypeOf.of(Event.class), ItemId.id("a")));
        Thread.ofPlatform().stackSize(256 << 10).start(reading);
        assertThat(json(reading.get())).isEqualTo(json);
    }

    @Test
    void onlyDeepTextIsReadOnAnotherThread() throws IOException {
        String brackets = "'\\'" + "]".repeat(200) + "\\\\'";
        assertThat(readerOf("{'note':" + brackets.replace(']', '[') + "}")).isSameAs(Thread.currentThread());
        assertThat(readerOf("{'note':" + brackets + ",'deep':" + "[".repeat(200) + "]".repeat(200) + "}"))
                .isNotSameAs(Thread.currentThread());
    }

    private static Thread readerOf(String json) throws IOException {
        byte[] bytes = json.replace('\'', '"').getBytes(UTF_8);
        return JsonCodec.decode(bytes, TypeOf.of(Witness.class), ItemId.id("a")).reader;
    }

    @Test
    void aTypedWriteIsCheckedAgainstExactlyItsType() throws IOException {
        assertReadsBack(Map.of("size", 5L), new TypeOf<Map<String, Long>>() {});
        assertRefusedAs(
                Map.of("size", 5L),
                new TypeOf<Map<String, Object>>() {},
                "it would not read back, at size: 5 (`java.lang.Long`)");
        assertRefusedAs(Set.of(1), new TypeOf<Collection<Integer>>() {}, "would become [1] (`java.util.ArrayList`)");
        assertReadsBack(5L, TypeOf.of(long.class));
        List<Pet> pets = List.of(new Cat(9));
        assertThat(throughJson(pets, new TypeOf<List<Pet>>() {})).isEqualTo(pets);
    }

    @Test
    void aGenericClassNeedsItsTypeOnlyWhereItsValuesDoNotTellEnough() throws IOException {
        assertReadsBack(new Cursor<>("a", null), new TypeOf<Cursor<String>>() {});
        assertReadsBack(new Cursor<>(5L, "b"), new TypeOf<Cursor<Long>>() {});
        assertNeedsItsType(new Cursor<String>(null, "b"), new TypeOf<Cursor<String>>() {});
        assertReadsBack(new Box<>(Map.of(1, Set.of(5L))), new TypeOf<Box<Map<Integer, Set<Long>>>>() {});
        assertRefused(new Box<>(List.of(5L, "a")), "give the write a TypeOf");
        assertRefused(new Box<>(new Object[] {5L}), "give the write a TypeOf");
        assertRefused(new Page<Object>(List.of(5L, "a"), Map.of()), "these values are of unrelated classes");
        assertNeedsItsType(new Table<>(Map.of(1, "a")), new TypeOf<Table<Integer>>() {});
    }

    @Test
    void aGenericClassWithItsOwnEqualsIsHeldToIt() throws IOException {
        assertNeedsItsType(new Counted<>(new Point(1, 2), 0), new TypeOf<Counted<Point>>() {});
        assertRefused(new Counted<>(new Point(1, 2), 7), "give the write a TypeOf");
        assertRefusedAs(new Counted<>(new Point(1, 2), 7), new TypeOf<Counted<Point>>() {}, "would become");
    }

    @Test
    void aNullAmongOptionalsIsRefused() throws IOException {
        TypeOf<List<Optional<String>>> type = new TypeOf<>() {};
        List<Optional<String>> onlyNull = Collections.singletonList(null);
        for (List<Optional<String>> list : List.of(onlyNull, Arrays.asList(null, Optional.of("a")))) {
            assertRefusedAs(list, type, "it would not read back, at [0]: null would become Optional.empty");
            assertRefused(list, "it would not read back: a null may stand for an Optional");
            assertRefused(new Box<>(list), "give the write a TypeOf");
        }
        assertRefused(Collections.singletonMap("a", null), "it would not read back: a null may stand for an Optional");
        assertReadsBack(List.of(Optional.empty(), Optional.of("a")), type);
        assertReadsBack(Arrays.asList(null, "a"), new TypeOf<List<String>>() {});
        assertNeedsItsType(Collections.singletonList(null), new TypeOf<List<String>>() {});
    }

    @Test
    void sealedTypesReadBackAndAreTaggedOnlyWhereKeysDoNotTell() throws IOException {
        Point point = new Point(1, 2);
        List<Event> events = List.of(
                new Event.Started(),
                new Event.Stopped(),
                new Event.Moved(point),
                new Event.Flew(point, null),
                Event.Signal.PING);
        for (Event event : events) {
            assertReadsBack(event, TypeOf.of(Event.class));
            assertThat(throughJson(event, TypeOf.of(event.getClass()))).isEqualTo(event);
        }
        assertReadsBack(events, new TypeOf<List<Event>>() {});
        assertReadsBack(new Event.Batch(events), TypeOf.of(Event.class));
        assertReadsBack(new Box<>(events), new TypeOf<Box<List<Event>>>() {});
        assertReadsBack(
                new Box<List<Result<Point>>>(List.of(new Result.Ok<>(point), new Result.Failed<>("no"))),
                new TypeOf<Box<List<Result<Point>>>>() {});
        assertThat(json(new Event.Moved(point))).isEqualTo("{'to':{'x':1,'y':2}}");
        assertThat(json(new Event.Stopped())).isEqualTo("{'@type':'Stopped'}");
    }

    @Test
    void idsReadBackAsValuesAndAsKeys() throws IOException {
        List<ItemId> ids = List.of(
                ItemId.databaseId(),
                ItemId.withIndex("a[1]\n", 7),
                ItemId.id("caf\uDCE9"),
                new ItemId("n".repeat(300).getBytes(UTF_8), 0));
        for (ItemId id : ids) {
            assertReadsBack(Map.of(id, id), new TypeOf<Map<ItemId, ItemId>>() {});
            assertReadsBack(Map.of(id, new Box<>(id)), new TypeOf<Map<ItemId, Box<ItemId>>>() {});
        }
        assertThat(json(Map.of(ItemId.id("a"), ItemId.withIndex("b", 1)))).isEqualTo("{'a[0]':{'name':'b','index':1}}");
    }

    @Test
    void genericAndAnnotatedClassesAndBeansReadBack() throws IOException {
        Point point = new Point(1, 2);
        assertReadsBack(new Page<>(List.of(), Map.of("a", new Box<>(point))), new TypeOf<Page<Point>>() {});
        assertReadsBack(new Derived("ada"), TypeOf.of(Derived.class));
        assertReadsBack(new Anything(Map.of("a", List.of(1, "b"))), TypeOf.of(Anything.class));
        assertReadsBack(
                new Annotated(DayOfWeek.FRIDAY, 5, LocalDateTime.of(2024, 1, 2, 3, 4), Code.B, point, new Cat(9)),
                TypeOf.of(Annotated.class));
        SubBean<Point> bean = new SubBean<>();
        bean.value = List.of(point);
        assertThat(throughJson(bean, new TypeOf<SubBean<Point>>() {}))
                .usingRecursiveComparison()
                .isEqualTo(bean);
        assertThat(json(new Login("ada", "secret"))).isEqualTo("{'user':'ada'}");
    }

    @Test
    @SuppressWarnings("UndefinedEquals") // Elements without equals are the point.
    void aHashSetOfValuesWithoutEqualsReadsBack() throws IOException {
        HashSet<int[]> rows = new HashSet<>();
        for (int i = 0; i < 50; i++) {
            rows.add(new int[] {i});
        }
        assertThat(throughJson(new Rows(rows), TypeOf.of(Rows.class)).rows()).containsExactlyElementsOf(rows);
    }

    @Test
    void cyclesInnerClassesAndTaggedObjectsReadBack() throws IOException {
        Ring ring = new Ring();
        ring.inner = ring.new Inner();
        ring.inner.size = 2;
        Ring read = throughJson(ring, TypeOf.of(Ring.class));
        assertThat(read.next).isSameAs(read);
        assertThat(read.inner.owner()).isSameAs(read);
        assertThat(read.inner.size).isEqualTo(2);
        assertReadsBack(new Typed(ItemId.id("a")), TypeOf.of(Typed.class));
    }

    @Test
    @SuppressWarnings("UnusedVariable") // Jackson reads the field.
    void anonymousObjectsAreWritten() throws IOException {
        assertThat(json(new Object() {
                    @JsonProperty
                    final int size = 1;
                }))
                .isEqualTo("{'size':1}");
    }

    @Test
    void mixedValuesForOtherProgramsAreWritten() throws IOException {
        List<Object> mixed = Arrays.asList(
                5L,
                null,
                'c',
                Map.of(1, new Point(1, 2)),
                new byte[] {1},
                new Object[] {1.5f},
                new Number[] {2L},
                Path.of("/a"),
                ZoneId.of("Asia/Tokyo"),
                Duration.ofSeconds(1),
                UTF_8,
                JsonNodeFactory.instance.objectNode().put("n", 5L));
        assertThat(json(mixed))
                .isEqualTo(
                        "[5,null,'c',{'1':{'x':1,'y':2}},'AQ==',[1.5],[2],'file:///a','Asia/Tokyo','PT1S','UTF-8',{'n':5}]");
    }

    @Test
    @SuppressWarnings("NullOptional") // That mistake is one of those refused.
    void whatWouldComeBackChangedIsRefusedWithItsPlace() {
        assertRefused(
                List.of(new Anything(5L)), "at [0].value: 5 (`java.lang.Long`) would become 5 (`java.lang.Integer`)");
        assertRefused(new Anything(new Point(1, 2)), "it would not read back, at value: Point[x=1, y=2]");
        assertRefused(new Anything(Double.NaN), "would become NaN (`java.lang.String`)");
        assertRefused(new Maybe(null), "at value: null would become Optional");
        assertRefused(new Counting(1), "at value: 2 (`java.lang.Integer`) would become 3");
        assertRefused(Map.of(new Point(1, 2), 3), "would not read back");
        assertRefused(Map.of(1, 1, "1", 2), "given twice");
        assertRefused(Map.of("\uDC80", 1), "surrogate");
        assertRefused(new WithoutCreator(1), "would not read back");
        assertRefused(new Shared(new AtomicReference<>(5L)), "5 (`java.lang.Long`) would become 5");
        assertRefused(Path.of("relative"), "would become");
        assertRefused(Stream.of(new Point(1, 2)), "would not read back");
        assertRefused(null, "null");
    }

    @Test
    void nestedOptionalsAreNeverConfused() throws IOException {
        assertReadsBack(new Maybe(Optional.of(Optional.of("a"))), TypeOf.of(Maybe.class));
        // Both of these are null in JSON, which is read as the first.
        assertReadsBack(new Maybe(Optional.of(Optional.empty())), TypeOf.of(Maybe.class));
        assertReadsBack(
                Map.of("a", Optional.of(Optional.empty())), new TypeOf<Map<String, Optional<Optional<String>>>>() {});
        assertRefused(new Maybe(Optional.empty()), "at value");
    }
}
