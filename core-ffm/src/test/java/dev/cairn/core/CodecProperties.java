package dev.cairn.core;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.core.IdPathException.Problem;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.From;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.statistics.Statistics;

class CodecProperties {
    private static final String AWKWARD = "////__--~~00oOiIlLuUzZfg9:@[`{.\0\257\337\377";

    /** Every number of bits is as likely, and so nearly every number of digits. */
    @Provide
    Arbitrary<Long> ids() {
        return Arbitraries.oneOf(
                Arbitraries.randomValue(random -> random.nextLong() >>> random.nextInt(64)),
                Arbitraries.integers().between(0, 63).map(bits -> -1L >>> bits),
                Arbitraries.integers().between(0, 63).map(bits -> 1L << bits));
    }

    @Property(seed = "1", tries = 5000)
    void everyLengthRoundTripsAndSparesItsNeighbours(
            @ForAll("ids") long id, @ForAll @IntRange(max = 20) int offset, @ForAll boolean offHeap) {
        int digitCount = ReferenceCodec.digits(id).length();
        Statistics.collect(digitCount);
        Statistics.coverage(lengths -> {
            for (int length = 1; length <= 13; length++) {
                lengths.check(length).count(count -> count > 100);
            }
        });
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment memory = offHeap ? arena.allocate(50) : MemorySegment.ofArray(new byte[50]);

            int length = Crockford32.encode(id, memory.fill((byte) '7'), offset);
            assertWritten(memory, offset, length, Crockford32.MAX_BYTES, ReferenceCodec.digits(id));
            assertThat(Crockford32.decode(memory, offset, length)).isEqualTo(id);
            assertThat(Crockford32.decode(memory.asSlice(offset, length), 0, length))
                    .isEqualTo(id);

            length = IdPath.encode(id, memory.fill((byte) '7'), offset);
            assertWritten(memory, offset, length, IdPath.MAX_BYTES, ReferenceCodec.path(id));
            assertThat(IdPath.decode(memory, offset, length)).isEqualTo(id);
            assertThat(IdPath.decode(memory.asSlice(offset, length), 0, length)).isEqualTo(id);
        }
    }

    private static void assertWritten(MemorySegment memory, int offset, int length, int room, String expected) {
        String text = new String(memory.toArray(ValueLayout.JAVA_BYTE), ISO_8859_1);
        assertThat(text.substring(offset, offset + length)).isEqualTo(expected);
        assertThat(text.substring(0, offset) + text.substring(offset + room)).matches("7+");
    }

    @Property(seed = "2", tries = 300)
    void decodingAgreesWithAPlainLoopOnArbitraryBytes(@ForAll Random random) {
        for (int round = 0; round < 300; round++) {
            long id = random.nextLong() >>> random.nextInt(64);
            String before = noise(random, random.nextInt(3) * random.nextInt(10));
            String after = noise(random, random.nextInt(2) * random.nextInt(10));

            checkDigits(before, mutate(ReferenceCodec.digits(id), random), after);
            String path = mutate((random.nextBoolean() ? "/srv/00/" : "") + ReferenceCodec.path(id), random);
            checkPath(before, path, after);
        }
    }

    static void checkDigits(String before, String digits, String after) {
        Object expected = ReferenceCodec.decodeDigits(digits);
        MemorySegment text = segment(before + digits + after);
        assertThat(outcome(() -> Crockford32.decode(text, before.length(), digits.length())))
                .as(digits)
                .isEqualTo(expected);
        assertThat(Crockford32.tryDecode(digits)).isEqualTo(optional(expected));
        assertThat(Crockford32.isCanonical(digits))
                .isEqualTo(expected instanceof Long value
                        && ReferenceCodec.digits(value).equals(digits));
    }

    static void checkPath(String before, String path, String after) {
        Object expected = ReferenceCodec.decodePath(path);
        MemorySegment text = segment(before + path + after);
        assertThat(outcome(() -> IdPath.decode(text, before.length(), path.length())))
                .as(path)
                .isEqualTo(expected);
        assertThat(IdPath.tryDecode(path)).as(path).isEqualTo(optional(expected));
        assertThat(IdPath.isCanonical(path))
                .isEqualTo(expected instanceof Long id && ("/" + path).endsWith("/" + ReferenceCodec.path(id)));
    }

    private static String mutate(String text, Random random) {
        StringBuilder result = new StringBuilder(random.nextInt(8) == 0 ? noise(random, random.nextInt(24)) : text);
        for (int edits = random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(result.length() + 1);
            String insertion =
                    random.nextInt(5) == 0 ? "0".repeat(random.nextInt(40)) : noise(random, random.nextInt(2));
            result.replace(at, at + random.nextInt(2), insertion);
        }
        return result.toString();
    }

    private static String noise(Random random, int length) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < length; i++) {
            text.append(
                    random.nextBoolean()
                            ? AWKWARD.charAt(random.nextInt(AWKWARD.length()))
                            : (char) random.nextInt(256));
        }
        return text.toString();
    }

    private static MemorySegment segment(String latin1) {
        return MemorySegment.ofArray(latin1.getBytes(ISO_8859_1));
    }

    private static Object outcome(LongSupplier decode) {
        try {
            return decode.getAsLong();
        } catch (IdPathException refusal) {
            return refusal.problem();
        } catch (NumberFormatException refusal) {
            return Problem.DECODE_FAILED;
        }
    }

    private static OptionalLong optional(Object outcome) {
        return outcome instanceof Long id ? OptionalLong.of(id) : OptionalLong.empty();
    }

    @Property(seed = "3", tries = 200)
    void bulkCallsAgreeWithSingleOnes(@ForAll List<@From("ids") Long> list) {
        long[] ids = list.stream().mapToLong(Long::longValue).toArray();
        byte[] bytes = new byte[1 + 16 * ids.length];
        MemorySegment text = MemorySegment.ofArray(bytes);
        long[] decoded = new long[ids.length + 1];

        int length = (int) IdPath.encodeAll(ids, 0, ids.length, text, 1, (byte) '\n');
        assertThat(new String(bytes, 1, length, ISO_8859_1).lines().toList())
                .isEqualTo(list.stream().map(ReferenceCodec::path).toList());
        assertThat(IdPath.decodeAll(text, 1, length, (byte) '\n', decoded, 1)).isEqualTo(ids.length);
        assertThat(Arrays.copyOfRange(decoded, 1, decoded.length)).isEqualTo(ids);

        Arrays.fill(decoded, 0);
        long withoutLastTerminator = Math.max(0, Crockford32.encodeAll(ids, 0, ids.length, text, 1, (byte) 0) - 1);
        assertThat(Crockford32.decodeAll(text, 1, withoutLastTerminator, (byte) 0, decoded, 0))
                .isEqualTo(ids.length);
        assertThat(Arrays.copyOf(decoded, ids.length)).isEqualTo(ids);
    }

    @Property(seed = "4", tries = 3000)
    void noIdsFileIsAnothersDirectory(@ForAll("ids") long id, @ForAll @IntRange(min = 1, max = 63) int bits) {
        // The IDs most likely to collide are those that share their lowest digits.
        long shorter = id & ~(-1L << bits);
        assertThat(IdPath.encode(id)).doesNotStartWith(IdPath.encode(shorter) + "/");
        assertThat(IdPath.encode(shorter)).doesNotStartWith(IdPath.encode(id) + "/");
    }

    @Property(seed = "5", tries = 20)
    void consecutiveIdsSpreadEvenly(@ForAll @LongRange(min = 1024, max = Long.MAX_VALUE / 2) long first) {
        Map<String, Long> perDirectory = LongStream.range(first, first + 5 * 1024)
                .mapToObj(IdPath::encode)
                .collect(Collectors.groupingBy(path -> path.substring(0, 3), Collectors.counting()));
        assertThat(perDirectory.values()).hasSize(1024).containsOnly(5L);
    }
}
