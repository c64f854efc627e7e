package dev.cairn.index.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Values on their way through the files of a database. */
@SuppressWarnings("ArrayRecordComponent") // Stored records do hold arrays.
class StoredValuesTest {
    record Samples(String name, float[] values, int rate) {}

    private static final int FLOATS = 10_000_000;

    @TempDir
    Path root;

    @Test
    void aRefusedValueLeavesTheFileAsItWas() throws IOException {
        try (FileDatabase db = FileDatabase.open(root)) {
            ItemId file = db.createFile("value", ItemId.databaseId());
            db.overwriteExisting(file, "before".getBytes(UTF_8));
            List<String> badAtTheEnd = Arrays.asList("x".repeat(1 << 20), null);
            assertThatThrownBy(() -> db.overwriteExistingBinary(file, badAtTheEnd, new TypeOf<List<String>>() {}))
                    .isInstanceOf(EncodingException.Bincode.class);
            assertThatThrownBy(() -> db.overwriteExistingJson(file, Map.of(List.of(1), 2), false))
                    .isInstanceOf(EncodingException.Json.class);
            List<Optional<String>> withNull = Arrays.asList(Optional.of("a"), null);
            assertThatThrownBy(() -> db.overwriteExistingJson(file, withNull, new TypeOf<>() {}, false))
                    .isInstanceOf(EncodingException.Json.class)
                    .hasMessageContaining("at [1]");
            assertThat(root.resolve("value")).hasContent("before");
            assertThat(root).isDirectoryNotContaining("glob:**.tmp");
        }
    }

    @Test
    void aGenericValueIsWrittenWithItsType() throws IOException {
        record Pair<T>(T first, T second) {}
        try (FileDatabase db = FileDatabase.open(root)) {
            ItemId file = db.createFile("value", ItemId.databaseId());
            TypeOf<Pair<Long>> type = new TypeOf<>() {};
            db.overwriteExistingJson(file, new Pair<>(1L, 2L), type, false);
            assertThat(root.resolve("value")).hasContent("{\"first\":1,\"second\":2}");
            assertThat(db.readExistingJson(file, type)).isEqualTo(new Pair<>(1L, 2L));
        }
    }

    @Test
    void badBincodeIsRefusedWithItsFileAndOffset() throws IOException {
        try (FileDatabase db = FileDatabase.open(root)) {
            ItemId file = db.createFile("value", ItemId.databaseId());
            TypeOf<int[]> type = TypeOf.of(int[].class);
            db.overwriteExisting(file, Arrays.copyOf(Bincode.encode(new int[50_000], type), 200_009));
            assertThatThrownBy(() -> db.readExistingBinary(file, type))
                    .isInstanceOf(EncodingException.Bincode.class)
                    .hasMessageStartingWith("value[0]: bad bincode at offset 200008: expected the end");
        }
    }

    @Test
    void fortyMegabytesOfFloatsNeedNoSecondCopy() throws Exception {
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx64m",
                        "-XX:MaxDirectMemorySize=16m",
                        "-XX:+UseG1GC",
                        "--enable-native-access=ALL-UNNAMED",
                        "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
                        "-cp",
                        System.getProperty("java.class.path"),
                        SmallHeap.class.getName(),
                        root.toString())
                .redirectErrorStream(true)
                .start();
        try {
            assertThat(child.getInputStream()).asString(UTF_8).endsWith(FLOATS + " are right");
            assertThat(child.waitFor()).isZero();
        } finally {
            child.destroyForcibly();
        }
    }

    static final class SmallHeap {
        public static void main(String[] args) throws IOException {
            try (FileDatabase db = FileDatabase.open(Path.of(args[0]))) {
                ItemId file = db.createFile("samples", ItemId.databaseId());
                write(db, file);
                float[] values =
                        db.readExistingBinary(file, TypeOf.of(Samples.class)).values();
                int right = 0;
                while (right < values.length && values[right] == (float) right) {
                    right++;
                }
                System.out.print(right + " are right");
            }
        }

        private static void write(FileDatabase db, ItemId file) throws IOException {
            float[] values = new float[FLOATS];
            for (int i = 0; i < FLOATS; i++) {
                values[i] = (float) i;
            }
            db.overwriteExistingBinary(file, new Samples("odd", values, 48_000), TypeOf.of(Samples.class));
        }
    }
}
