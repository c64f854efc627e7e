package dev.cairn.index.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.index.files.Bincode.CodePoint;
import dev.cairn.index.files.Bincode.FixedLength;
import dev.cairn.index.files.BincodeProperties.Chain;
import dev.cairn.index.files.BincodeProperties.Pair;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The Rust types that Java lacks, and the values that are refused because they would not read back. */
@SuppressWarnings("ArrayRecordComponent") // Stored records do hold arrays.
class BincodeTest {
    record Digest(@FixedLength(4) byte[] bytes, @CodePoint int mark) {}

    record U128(long low, long high) {}

    record Unit() {}

    record Positive(int value) {
        Positive {
            if (value <= 0) {
                throw new IllegalArgumentException("not positive");
            }
        }
    }

    sealed interface Tree<T> {
        record Leaf<U>(U value) implements Tree<U> {}

        record Fork<U>(List<? extends Tree<U>> branches) implements Tree<U> {}
    }

    private static <T> void check(T value, TypeOf<T> type, String spacedHex) throws IOException {
        byte[] bytes = HexFormat.of().parseHex(spacedHex.replace(" ", ""));
        assertThat(Bincode.encode(value, type)).isEqualTo(bytes);
        assertThat(Bincode.decode(bytes, type)).usingRecursiveComparison().isEqualTo(value);
    }

    private static <T> void assertUnwritable(T value, TypeOf<T> type, String reason) {
        assertThatThrownBy(() -> Bincode.encode(value, type))
                .isInstanceOf(EncodingException.Bincode.class)
                .hasMessageContaining(reason);
    }

    private static void assertUnreadable(String hex, TypeOf<?> type, String reason) {
        assertThatThrownBy(() -> Bincode.decode(HexFormat.of().parseHex(hex), type))
                .isInstanceOf(EncodingException.Bincode.class)
                .hasMessageContaining(reason);
    }

    @Test
    void aFixedArrayHasNoLength() throws IOException {
        check(new Digest(new byte[] {1, 2, 3, 4}, 'a'), TypeOf.of(Digest.class), "01020304 61");
        check(new short[][] {{1}, {2}}, new TypeOf<short @FixedLength(2) [] @FixedLength(1) []>() {}, "0100 0200");
        check(new byte[][] {{7}}, new TypeOf<@FixedLength(1) byte[][]>() {}, "0100000000000000 07");
        check(new byte[][] {{7, 8}}, new TypeOf<byte[] @FixedLength(2) []>() {}, "0100000000000000 0708");
        check(List.of(true, false), new TypeOf<@FixedLength(2) List<Boolean>>() {}, "01 00");
        assertUnwritable(new Digest(new byte[3], 'a'), TypeOf.of(Digest.class), "fixed length of 4 elements, found 3");
        assertUnwritable("ab", new TypeOf<@FixedLength(2) String>() {}, "is for an array or a List");
        assertUnreadable("010203", TypeOf.of(Digest.class), "more bytes");
    }

    @Test
    void aCharIsItsUtf8() throws IOException {
        check('€', TypeOf.of(char.class), "e282ac");
        check(new Pair<>(0x1F600, 1), new TypeOf<Pair<@CodePoint Integer, Integer>>() {}, "f09f9880 01000000");
        check(new int[] {0xE9}, new TypeOf<@CodePoint int[]>() {}, "0100000000000000 c3a9");
        var codePoint = new TypeOf<@CodePoint Integer>() {};
        assertUnwritable(0xD800, codePoint, "surrogate");
        assertUnwritable(0x110000, codePoint, "not a Unicode code point");
        assertUnreadable("eda080", codePoint, "UTF-8");
        assertUnreadable("f09f9880", TypeOf.of(char.class), "@Bincode.CodePoint");
    }

    @Test
    void unsignedAndWideNumbersKeepTheirBits() throws IOException {
        check(Integer.parseUnsignedInt("4000000000"), TypeOf.of(int.class), "00286bee");
        check(new U128(2, 1), TypeOf.of(U128.class), "0200000000000000 0100000000000000");
    }

    @Test
    void idsAreANameAndASlot() throws IOException {
        check(ItemId.withIndex("a\uDCE9", 2), TypeOf.of(ItemId.class), "0200000000000000 61e9 0200000000000000");
        check(ItemId.databaseId(), TypeOf.of(ItemId.class), "0000000000000000 0000000000000000");
        assertUnreadable("02000000000000002e2e0000000000000000", TypeOf.of(ItemId.class), "an ItemId");
        assertUnreadable("0100000000000000610000008000000000", TypeOf.of(ItemId.class), "an ItemId");
    }

    @Test
    void typeArgumentsReachVariants() throws IOException {
        check(
                new Tree.Fork<>(List.of(new Tree.Leaf<>((short) 5))),
                new TypeOf<Tree<Short>>() {},
                "01000000 0100000000000000 00000000 0500");
    }

    @Test
    void aTypeWithoutAFormMattersOnlyWhereAValueHasIt() throws IOException {
        check(Optional.empty(), new TypeOf<Optional<Instant>>() {}, "00");
        assertUnwritable(
                Optional.of(Instant.EPOCH), new TypeOf<Optional<Instant>>() {}, "no form for java.time.Instant");
    }

    @Test
    void emptyRecordsReadBackUpToALimit() throws IOException {
        var type = new TypeOf<List<Unit>>() {};
        List<Unit> most = Collections.nCopies(1 << 20, new Unit());
        assertThat(Bincode.decode(Bincode.encode(most, type), type)).hasSameSizeAs(most);
        assertUnwritable(List.of(most, List.of(new Unit())), new TypeOf<List<List<Unit>>>() {}, "take no bytes");
        assertUnreadable("0100100000000000", type, "a length of at most 0");
    }

    @Test
    void nestingReadsBackAsDeepAsItCanBeWritten() throws IOException {
        TypeOf<Chain> type = TypeOf.of(Chain.class);
        Chain chain = new Chain(Optional.empty());
        for (int links = 1; links < 64; links++) {
            chain = new Chain(Optional.of(chain));
        }
        assertThat(Bincode.decode(Bincode.encode(chain, type), type)).isEqualTo(chain);
        assertUnwritable(new Chain(Optional.of(chain)), type, "nested too deep");
    }

    @Test
    void keysThatWouldBeReadAsOneAreRefused() {
        IdentityHashMap<Unit, Integer> map = new IdentityHashMap<>();
        map.put(new Unit(), 1);
        map.put(new Unit(), 2);
        assertUnwritable(map, new TypeOf<Map<Unit, Integer>>() {}, "twice");
        assertUnwritable(map.keySet(), new TypeOf<Set<Unit>>() {}, "twice");
    }

    @Test
    void aConstructorsRefusalIsPassedOn() {
        assertUnreadable("00000000", TypeOf.of(Positive.class), "not positive");
    }

    @Test
    void aValueTooLargeToGatherIsEncodedWhole() throws IOException {
        long[] numbers = LongStream.range(0, 2_200_000).toArray();
        TypeOf<long[]> type = TypeOf.of(long[].class);
        assertThat(Arrays.mismatch(Bincode.decode(Bincode.encode(numbers, type), type), numbers))
                .isEqualTo(-1);
    }

    @Test
    void aValueMayBeWrittenToAStream() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        assertThat(Bincode.encode(0x04030201, TypeOf.of(int.class), bytes)).isEqualTo(4);
        assertThat(bytes.toByteArray()).containsExactly(1, 2, 3, 4);
    }
}
