package dev.cairn.index.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.index.files.BincodeProperties.Chain;
import dev.cairn.index.files.BincodeProperties.Pair;
import dev.cairn.index.files.BincodeProperties.Shape;
import dev.cairn.index.files.BincodeProperties.User;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Any input is refused, or gives a value whose encoding is no longer. Sets and maps drop repeated keys. */
public final class BincodeFuzzer {
    private static final List<TypeOf<?>> TYPES = List.of(
            TypeOf.of(User.class),
            TypeOf.of(Chain.class),
            TypeOf.of(long[][].class),
            new TypeOf<Pair<Character, List<List<Shape>>>>() {},
            new TypeOf<Map<String, Set<Short>>>() {});

    private BincodeFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        for (TypeOf<?> type : TYPES) {
            check(input, type);
        }
    }

    private static <T> void check(byte[] input, TypeOf<T> type) throws IOException {
        T value;
        try {
            value = Bincode.decode(input, type);
        } catch (EncodingException.Bincode refused) {
            return;
        }
        assertThat(Bincode.encode(value, type)).hasSizeLessThanOrEqualTo(input.length);
    }
}
