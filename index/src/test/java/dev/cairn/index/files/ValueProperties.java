package dev.cairn.index.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.DayOfWeek;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Random values read back equal from both encodings. Only bincode refuses any, and only for a lone surrogate. */
class ValueProperties {
    sealed interface Value {}

    record Nothing() implements Value {}

    record Unknown() implements Value {}

    record Numbers(byte b, short s, int i, long l, float f, double d, boolean flag) implements Value {}

    record Text(String text, char initial) implements Value {}

    record Comment(String text, char initial) implements Value {}

    record Ids(Set<ItemId> all, Map<ItemId, DayOfWeek> due) implements Value {}

    record Group(List<Value> items, Optional<Value> first, Map<String, Value> named) implements Value {}

    private static final TypeOf<Value> TYPE = TypeOf.of(Value.class);
    private static final ItemId FILE = ItemId.id("value");

    @Property(seed = "1", tries = 300)
    void jsonReadsBack(@ForAll Random random) throws IOException {
        Value value = new Generator(random).value(3);
        boolean pretty = random.nextBoolean();
        byte[] bytes = JsonCodec.encode(value, TYPE, pretty);
        assertThat(JsonCodec.decode(bytes, TYPE, FILE)).isEqualTo(value);
        assertThat(JsonCodec.encode(value, null, pretty)).isEqualTo(bytes);
    }

    @Property(seed = "1", tries = 300)
    void bincodeReadsBackOrIsRefused(@ForAll Random random) throws IOException {
        Generator generator = new Generator(random);
        Value value = generator.value(3);
        byte[] bytes;
        try {
            bytes = Bincode.encode(value, TYPE);
        } catch (EncodingException.Bincode refused) {
            assertThat(generator.madeLoneSurrogate).isTrue();
            assertThat(refused).hasMessageContaining("lone surrogate");
            return;
        }
        assertThat(Bincode.decode(bytes, TYPE)).isEqualTo(value);
        assertThat(Bincode.decode(new ByteArrayInputStream(bytes), TYPE, FILE)).isEqualTo(value);
    }

    private static final class Generator {
        private static final List<String> PIECES =
                List.of("a", "A", "\"", "\\", "\n", " ", "é", "😀", "\uFFFD", "[0]", "@type");

        private final Random random;
        boolean madeLoneSurrogate;

        Generator(Random random) {
            this.random = random;
        }

        Value value(int depth) {
            return switch (random.nextInt(depth == 0 ? 6 : 10)) {
                case 0 -> new Nothing();
                case 1 -> new Unknown();
                case 2 -> numbers();
                case 3 -> new Text(text(), (char) random.nextInt(Character.MIN_SURROGATE));
                case 4 -> new Comment(text(), (char) random.nextInt(128));
                case 5 -> new Ids(Set.copyOf(some(this::id)), Map.of(id(), DayOfWeek.of(random.nextInt(1, 8))));
                default -> group(() -> value(depth - 1));
            };
        }

        private Numbers numbers() {
            long bits = random.nextLong() >> random.nextInt(Long.SIZE);
            return new Numbers(
                    (byte) bits,
                    (short) bits,
                    (int) bits,
                    bits,
                    Float.intBitsToFloat((int) bits),
                    Double.longBitsToDouble(bits),
                    random.nextBoolean());
        }

        private Group group(Supplier<Value> member) {
            Map<String, Value> named = new HashMap<>();
            some(member).forEach(value -> named.put(pieces(), value));
            return new Group(some(member), some(member).stream().findFirst(), named);
        }

        private String text() {
            if (random.nextInt(100) == 0) {
                madeLoneSurrogate = true;
                return pieces() + (char) random.nextInt(Character.MIN_SURROGATE, Character.MAX_SURROGATE + 1);
            }
            // Some are longer than the buffers of both readers.
            return pieces().repeat(random.nextInt(100) == 0 ? 20_000 : 1);
        }

        private ItemId id() {
            return random.nextInt(5) == 0
                    ? ItemId.databaseId()
                    : ItemId.withIndex(
                            pieces() + (random.nextBoolean() ? "x" : "\uDCFF"), random.nextInt(Integer.MAX_VALUE));
        }

        private String pieces() {
            return String.join("", some(() -> PIECES.get(random.nextInt(PIECES.size()))));
        }

        private <T> List<T> some(Supplier<T> maker) {
            return Stream.generate(maker).limit(random.nextInt(4)).toList();
        }
    }
}
