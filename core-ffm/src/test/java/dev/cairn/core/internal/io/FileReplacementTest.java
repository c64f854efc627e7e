package dev.cairn.core.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileReplacementTest {
    @TempDir
    Path directory;

    private final List<String> steps = new ArrayList<>();
    private String failingStep = "";
    private Disk disk;
    private Path target;

    @BeforeEach
    void setUp() throws IOException {
        disk = watched(Disk.class, Disk.system());
        target = Files.writeString(directory.resolve("target"), "old");
    }

    @Test
    void syncsTheFileBeforeTheRenameAndTheDirectoryAfter() throws IOException {
        replace(target, "new");
        assertThat(steps).containsExactly("create", "write", "sync", "close", "replace", "syncDirectory");
        assertThat(target).hasContent("new");
        assertThat(directory.toFile().list()).containsExactly("target");
    }

    @ParameterizedTest
    @ValueSource(strings = {"create", "write", "sync", "close", "replace"})
    void aFailedStepLeavesOnlyTheOldFile(String step) {
        failingStep = step;
        assertThatThrownBy(() -> replace(target, "new")).hasMessage(target + ": No space left on device");
        assertThat(target).hasContent("old");
        assertThat(directory.toFile().list()).containsExactly("target");
    }

    @Test
    void aFailedSyncIsNotRetried() throws IOException {
        try (FileReplacement replacement = FileReplacement.replace(disk, target)) {
            failingStep = "sync";
            assertThatThrownBy(replacement::commit).isInstanceOf(IOException.class);
            failingStep = "";
            assertThatIllegalStateException().isThrownBy(replacement::commit);
        }
        assertThat(target).hasContent("old");
    }

    @Test
    void aSyncThatFailedInTheBackgroundFailsTheCommit() throws IOException {
        try (FileReplacement replacement = FileReplacement.replace(disk, target)) {
            failingStep = "sync";
            replacement.syncInBackground();
            assertThatThrownBy(replacement::commit).hasMessageContaining("No space left");
        }
        assertThat(steps).containsOnlyOnce("sync");
        assertThat(target).hasContent("old");
    }

    @Test
    void createSparesAFileThatAppearsMeanwhile() throws IOException {
        assertThatThrownBy(() -> FileReplacement.create(disk, target)).isInstanceOf(FileAlreadyExistsException.class);
        Path late = directory.resolve("late");
        try (FileReplacement replacement = FileReplacement.create(disk, late)) {
            Files.writeString(late, "theirs");
            assertThatThrownBy(replacement::commit).isInstanceOf(FileAlreadyExistsException.class);
        }
        assertThat(late).hasContent("theirs");
        assertThat(directory.toFile().list()).containsExactlyInAnyOrder("target", "late");
    }

    @Test
    void keepsPermissionsAndLinks() throws IOException {
        Files.setPosixFilePermissions(target, PosixFilePermissions.fromString("rw-r-----"));
        Path link = Files.createSymbolicLink(directory.resolve("link"), target);
        replace(link, "new");
        Path dangling = Files.createSymbolicLink(directory.resolve("dangling"), Path.of("unmounted"));
        assertThatThrownBy(() -> replace(dangling, "new")).hasMessageContaining("a link to nothing");
        assertThat(link).isSymbolicLink();
        assertThat(target).hasContent("new");
        assertThat(Files.getPosixFilePermissions(target)).isEqualTo(PosixFilePermissions.fromString("rw-r-----"));
    }

    @Test
    void takesTheLongestNameAndRefusesADirectory() throws IOException {
        Path longest = directory.resolve("n".repeat(255));
        replace(longest, "new");
        assertThat(longest).hasContent("new");
        assertThatThrownBy(() -> replace(directory, "new")).hasMessageContaining("not a regular file");
    }

    @Test
    void sweepsOnlyWhatEndedProcessesLeft() throws Exception {
        Process ended = new ProcessBuilder("true").start();
        ended.waitFor();
        Path live = Files.createFile(TemporaryNames.beside(target));
        String abandonedName =
                live.getFileName().toString().replace(hex(ProcessHandle.current()), hex(ended.toHandle()));
        Path abandoned = Files.createFile(directory.resolve(abandonedName));
        try (FileReplacement replacement = FileReplacement.replace(disk, target)) {
            replacement.sweepAbandoned();
        }
        assertThat(live).exists();
        assertThat(abandoned).doesNotExist();
    }

    private static String hex(ProcessHandle process) {
        return HexFormat.of().toHexDigits((int) process.pid());
    }

    private void replace(Path file, String content) throws IOException {
        try (FileReplacement replacement = FileReplacement.replace(disk, file)) {
            replacement.write(ByteBuffer.wrap(content.getBytes(UTF_8)), 0);
            replacement.commit();
        }
    }

    /** The real thing, recording each call and failing the chosen one. */
    private <T> T watched(Class<T> type, T real) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (self, method, args) -> {
            if (method.getName().equals("syncIfSupported")) {
                return InvocationHandler.invokeDefault(self, method, args);
            }
            steps.add(method.getName());
            if (method.getName().equals(failingStep)) {
                throw new IOException("No space left on device");
            }
            try {
                Object result = method.invoke(real, args);
                return result instanceof DiskFile file ? watched(DiskFile.class, file) : result;
            } catch (InvocationTargetException failure) {
                throw failure.getCause();
            }
        }));
    }
}
