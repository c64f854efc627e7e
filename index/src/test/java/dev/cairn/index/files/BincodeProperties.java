package dev.cairn.index.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class BincodeProperties {
    enum Color {
        RED,
        GREEN,
        BLUE
    }

    sealed interface Shape {
        record Dot() implements Shape {}

        record Circle(double r) implements Shape {}

        record Rect(int w, int h) implements Shape {}
    }

    record User(long id, String name, boolean active, List<String> tags, Optional<Integer> boss, Color color) {}

    record Chain(Optional<Chain> next) {}

    record Pair<A, B>(A first, B second) {}

    private static final User USER = new User(9, "ab", true, List.of("x", "yz"), Optional.of(1), Color.GREEN);

    /** The bytes are those of Rust's bincode 1.3. */
    @Example
    void agreesWithRustInBothDirections() throws IOException {
        check(true, TypeOf.of(boolean.class), "01");
        check((byte) -2, TypeOf.of(byte.class), "fe");
        check((short) -2, TypeOf.of(Short.class), "feff");
        check(258, TypeOf.of(int.class), "02010000");
        check(-1L, TypeOf.of(Long.class), "ffffffffffffffff");
        check(1.5f, TypeOf.of(float.class), "0000c03f");
        check(-0.25, TypeOf.of(double.class), "000000000000d0bf");
        check("hé😀", TypeOf.of(String.class), "070000000000000068c3a9f09f9880");
        check(new byte[] {1, 2, 3}, TypeOf.of(byte[].class), "0300000000000000010203");
        check(new int[0], TypeOf.of(int[].class), "0000000000000000");
        check(Optional.empty(), new TypeOf<Optional<Integer>>() {}, "00");
        check(Optional.of(7), new TypeOf<Optional<Integer>>() {}, "0107000000");
        check(
                new TreeMap<>(Map.of("a", 1, "b", 2)),
                new TypeOf<Map<String, Integer>>() {},
                "02000000000000000100000000000000610100000001000000000000006202000000");
        check(Color.BLUE, TypeOf.of(Color.class), "02000000");
        check(new Shape.Rect(3, 4), TypeOf.of(Shape.class), "020000000300000004000000");
        check(
                USER,
                TypeOf.of(User.class),
                "0900000000000000020000000000000061620102000000000000000100000000000000780200000000000000797a010100000001000000");
    }

    private static <T> void check(T value, TypeOf<T> type, String hex) throws IOException {
        assertThat(HexFormat.of().formatHex(Bincode.encode(value, type))).isEqualTo(hex);
        assertThat(Bincode.decode(HexFormat.of().parseHex(hex), type)).isEqualTo(value);
    }

    @Property(seed = "1", tries = 3000)
    void arbitraryBytesGiveAValueThatEncodesToThemOrABincodeError(@ForAll Random random) throws IOException {
        var type = new TypeOf<Pair<Pair<User, Character>, Pair<List<Shape>, Set<String>>>>() {};
        List<Shape> shapes = List.of(new Shape.Dot(), new Shape.Rect(1, 2));
        byte[] good = Bincode.encode(new Pair<>(new Pair<>(USER, 'é'), new Pair<>(shapes, Set.of("s"))), type);
        byte[] bytes = Arrays.copyOf(good, random.nextInt(4) == 0 ? random.nextInt(1, 2 * good.length) : good.length);
        for (int edits = random.nextInt(4); edits > 0; edits--) {
            bytes[random.nextInt(bytes.length)] = (byte) (random.nextBoolean() ? random.nextInt(3) : random.nextInt());
        }
        try {
            assertThat(Bincode.encode(Bincode.decode(bytes, type), type)).isEqualTo(bytes);
        } catch (EncodingException.Bincode refusal) {
            assertThat(refusal).hasMessageStartingWith("bad bincode at offset");
        }
    }

    @Example
    void endlessNestingAndNullAreRefused() {
        byte[] ones = new byte[100_000];
        Arrays.fill(ones, (byte) 1);
        assertThatThrownBy(() -> Bincode.decode(ones, TypeOf.of(Chain.class))).hasMessageContaining("nesting");
        assertThatThrownBy(() -> Bincode.encode(new Chain(null), TypeOf.of(Chain.class)))
                .hasMessageContaining("null");
    }
}
