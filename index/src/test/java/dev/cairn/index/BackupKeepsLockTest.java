package dev.cairn.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.index.files.FileDatabase;
import dev.cairn.index.objects.IndexDb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A process that reads every file of its open stores, as a backup does, still keeps other processes out. */
class BackupKeepsLockTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"--enable-native-access=ALL-UNNAMED", "--illegal-native-access=deny"})
    void bothStoresStayLocked(String nativeAccess) throws Exception {
        Process holder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        nativeAccess,
                        "--add-opens=java.base/jdk.internal.misc=ALL-UNNAMED",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Holder.class.getName(),
                        directory.toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try {
            assertThat(holder.inputReader(UTF_8).readLine()).isEqualTo("read");
            assertThatThrownBy(() -> IndexDb.open(directory.resolve("objects")))
                    .isInstanceOf(StoreLockedException.class);
            assertThatThrownBy(() -> FileDatabase.open(directory.resolve("files")))
                    .isInstanceOf(StoreLockedException.class);

            holder.getOutputStream().close();
            assertThat(holder.waitFor()).isZero();
            IndexDb.open(directory.resolve("objects")).close();
            FileDatabase.open(directory.resolve("files")).close();
        } finally {
            holder.destroyForcibly().waitFor();
        }
    }

    static final class Holder {
        public static void main(String[] arguments) throws IOException {
            Path directory = Path.of(arguments[0]);
            try (IndexDb _ = IndexDb.open(directory.resolve("objects"));
                    FileDatabase _ = FileDatabase.open(directory.resolve("files"));
                    Stream<Path> files = Files.walk(directory)) {
                for (Path file : files.filter(Files::isRegularFile).toList()) {
                    Files.readAllBytes(file);
                }
                System.out.println("read");
                System.in.readAllBytes();
            }
        }
    }
}
