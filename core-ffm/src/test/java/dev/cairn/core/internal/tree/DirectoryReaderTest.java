package dev.cairn.core.internal.tree;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(DirectoryReaderTest.Kind.class)
class DirectoryReaderTest {
    enum Kind {
        LINUX,
        LINUX_WITHOUT_OPENAT2,
        PORTABLE
    }

    @Parameter
    Kind kind;

    @TempDir
    Path root;

    private final FileStatus status = new FileStatus();

    private DirectoryReader open(Path directory) throws IOException {
        if (kind == Kind.PORTABLE) {
            return new PortableDirectoryReader(directory);
        }
        assumeTrue(LinuxAbi.current() != null);
        return kind == Kind.LINUX ? new LinuxDirectoryReader(directory) : new LinuxDirectoryReader(directory, false);
    }

    @Test
    void keepsEveryByteOfANameInAnyLocale() throws Exception {
        shell("touch \"$(printf 'latin\\351')\" \"$(printf 'caf\\303\\251')\" ... .a '%41?' \"$(printf 'a\\nb')\"");
        shell("mkdir \"$(printf '\\377')\" && echo x > \"$(printf '\\377/\\376')\"");
        try (DirectoryReader reader = open(root)) {
            assertThat(names(reader))
                    .containsExactlyInAnyOrder("latin\351", "caf\303\251", "...", ".a", "%41?", "a\nb", "\377");
            reader.enter(bytes("\377"));
            reader.stat(bytes("\376"), status);
            assertThat(status.sizeBytes()).isEqualTo(2);
        }
    }

    @Test
    void listsALargeDirectoryWholeEachTime() throws IOException {
        List<String> expected =
                IntStream.range(0, 1500).mapToObj(i -> i + "n".repeat(i % 200)).toList();
        for (String name : expected) {
            Files.createFile(root.resolve(name));
        }
        try (DirectoryReader reader = open(root)) {
            assertThat(names(reader)).hasSameSizeAs(expected).containsAll(expected);
            assertThat(names(reader)).hasSameSizeAs(expected);
        }
    }

    @Test
    void describesFilesAsLstatDoes() throws Exception {
        shell("printf abc > f; chmod 4751 f; TZ=UTC touch -d '1969-12-31 23:59:58.5' f; ln -s nowhere l; mkfifo p");
        try (DirectoryReader reader = open(root)) {
            reader.stat(bytes("f"), status);
            assertThat(status.mode()).isEqualTo(0104751);
            assertThat(status.sizeBytes()).isEqualTo(3);
            assertThat(status.modifiedSeconds()).isEqualTo(-2);
            assertThat(status.modifiedNanos()).isEqualTo(500_000_000);

            reader.stat(bytes("l"), status);
            assertThat(status.mode() & FileStatus.TYPE_MASK).isEqualTo(FileStatus.SYMBOLIC_LINK);
            assertThat(status.sizeBytes()).isEqualTo("nowhere".length());

            reader.stat(bytes("p"), status);
            assertThat(status.mode() & FileStatus.TYPE_MASK).isEqualTo(FileStatus.PIPE);

            reader.stat(bytes("."), status);
            assertThat(status.isDirectory()).isTrue();
        }
    }

    @Test
    void describesWhichFileANameIs() throws Exception {
        shell("head -c 9000 /dev/urandom > f; ln f same; touch -d 2001-01-01 f; truncate -s 1G hole");
        Map<String, Object> system = Files.readAttributes(root.resolve("f"), "unix:*");
        try (DirectoryReader reader = open(root)) {
            reader.stat(bytes("same"), status);
            assertThat(system)
                    .containsEntry("ino", status.inode())
                    .containsEntry("uid", status.ownerId())
                    .containsEntry("gid", status.groupId())
                    .containsEntry("ctime", FileTime.from(status.changedEpochNanos(), TimeUnit.NANOSECONDS));
            assertThat(status.linkCount()).isEqualTo(2);
            assertThat(status.sectors()).isPositive();
            assertThat(status.bornEpochNanos()).isBetween(0L, status.changedEpochNanos());

            reader.stat(bytes("hole"), status);
            assertThat(status.sectors()).isEqualTo(kind == Kind.PORTABLE ? 1 << 21 : 0);
        }
    }

    @Test
    void readsALinksTargetByteForByte() throws Exception {
        shell("ln -s \"$(printf '../caf\\351')\" short; ln -s " + "t".repeat(1000) + " long; touch plain");
        try (DirectoryReader reader = open(root)) {
            assertThat(reader.readLink(bytes("short"))).isEqualTo(bytes("../caf\351"));
            assertThat(reader.readLink(bytes("long"))).isEqualTo(bytes("t".repeat(1000)));
            assertThatThrownBy(() -> reader.readLink(bytes("plain"))).isInstanceOf(IOException.class);
        }
    }

    @Test
    void numbersDevicesAsTheMountTableDoes() throws IOException {
        assumeTrue(Files.exists(Path.of("/proc/self/mountinfo")));
        try (DirectoryReader reader = open(Path.of("/proc"))) {
            reader.stat(bytes("."), status);
            assertThat(MountTable.read().mounts()).contains(new MountTable.Mount("/proc", status.device(), "proc"));
        }
    }

    @Test
    void readsAFileToItsEnd() throws IOException {
        byte[] content = new byte[300_001];
        new Random(1).nextBytes(content);
        Files.write(root.resolve("f"), content);
        ByteArrayOutputStream read = new ByteArrayOutputStream();
        try (DirectoryReader reader = open(root);
                DirectoryReader.OpenFile file = reader.openFile(bytes("f"))) {
            byte[] buffer = new byte[100_000];
            for (int count; (count = file.read(buffer)) >= 0; ) {
                read.write(buffer, 0, count);
            }
            file.stat(status);
        }
        assertThat(read.toByteArray()).isEqualTo(content);
        assertThat(status.sizeBytes()).isEqualTo(content.length);
    }

    @Test
    void followsALinkOnlyAsTheRoot() throws Exception {
        shell("mkdir -p real/d/e; touch real/f; ln -s real link; ln -s d real/to-d; ln -s f real/to-f");
        try (DirectoryReader reader = open(root.resolve("link"))) {
            assertThat(reader.listWithKinds())
                    .hasSize(4)
                    .filteredOn(DirectoryReader.Child::directory)
                    .extracting(DirectoryReader.Child::name)
                    .containsExactly(bytes("d"));
            assertThatThrownBy(() -> reader.openFile(bytes("to-f"))).isInstanceOf(IOException.class);
            assertThatThrownBy(() -> reader.enter(bytes("to-d"))).isInstanceOf(NotDirectoryException.class);
            assertThatThrownBy(() -> reader.enter(bytes("to-d/e"))).isInstanceOf(NotDirectoryException.class);
            assertThatThrownBy(() -> reader.enter(bytes("d/../.."))).isInstanceOf(IllegalArgumentException.class);
            reader.enter(bytes("d"));
            assertThat(names(reader)).containsExactly("e");
        }
    }

    @Test
    void namesWhatIsMissing() throws IOException {
        assertThatThrownBy(() -> open(root.resolve("gone"))).isInstanceOf(NoSuchFileException.class);
        assertThatThrownBy(() -> open(Files.createFile(root.resolve("f")))).isInstanceOf(NotDirectoryException.class);
        try (DirectoryReader reader = open(root)) {
            assertThatThrownBy(() -> reader.stat(bytes("gone"), status))
                    .isInstanceOf(NoSuchFileException.class)
                    .hasMessageEndingWith("/gone");
            assertThatThrownBy(() -> reader.stat(bytes("n".repeat(300)), status))
                    .hasMessageContaining("too long");
            assertThatThrownBy(() -> reader.enter(bytes("gone"))).isInstanceOf(NoSuchFileException.class);
            assertThatThrownBy(reader::list).isInstanceOf(IllegalStateException.class);
        }
    }

    @Test
    void goesDeeperThanAPathMayBeLongOnTwoDescriptors() throws Exception {
        assumeTrue(kind != Kind.PORTABLE);
        String name = "d".repeat(200);
        shell("for i in $(seq 60); do mkdir " + name + " && cd -P " + name + "; done; touch bottom");
        try (DirectoryReader reader = open(root)) {
            reader.enter(bytes((name + "/").repeat(59) + name));
            assertThat(names(reader)).containsExactly("bottom");
            assertThat(openDescriptors()).isEqualTo(2);
        } finally {
            shell("rm -r " + name);
        }
    }

    private long openDescriptors() throws IOException {
        try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
            return descriptors.filter(this::leadsIntoTheTree).count();
        }
    }

    private boolean leadsIntoTheTree(Path descriptor) {
        try {
            return Files.readSymbolicLink(descriptor).startsWith(root.toRealPath());
        } catch (IOException failure) {
            return failure.getMessage().contains("too long");
        }
    }

    private static List<String> names(DirectoryReader reader) throws IOException {
        return reader.list().stream().map(name -> new String(name, ISO_8859_1)).toList();
    }

    private static byte[] bytes(String latin1) {
        return latin1.getBytes(ISO_8859_1);
    }

    private void shell(String script) throws Exception {
        Process shell = new ProcessBuilder("bash", "-ec", script)
                .directory(root.toFile())
                .start();
        assertThat(shell.waitFor()).as(script).isZero();
    }
}
