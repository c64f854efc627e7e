package dev.cairn.dbfile;

import static dev.cairn.dbfile.Fixtures.directory;
import static dev.cairn.dbfile.Fixtures.file;
import static dev.cairn.dbfile.HashAlgorithm.SHA_256;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.cairn.dbfile.SnapshotFormatException.Problem;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnapshotTest {
    @TempDir
    Path directory;

    private Path file;

    @BeforeEach
    void setUp() throws IOException {
        file = Fixtures.write(
                directory.resolve("db"), SHA_256, List.of(directory("."), file("README", "1"), file("z", "22")));
    }

    @Test
    void tellsEachKindOfBadFileApart() throws IOException {
        byte[] good = Files.readAllBytes(file);
        assertRefused(new byte[0], Problem.NOT_A_SNAPSHOT, "empty");
        assertRefused("some text".getBytes(StandardCharsets.UTF_8), Problem.NOT_A_SNAPSHOT, "AJFS");
        for (int length = 4; length < good.length; length++) {
            assertRefused(Arrays.copyOf(good, length), Problem.DAMAGED, "truncated");
        }
        byte[] unfinished = good.clone();
        Arrays.fill(unfinished, 6, 68, (byte) 0);
        assertRefused(unfinished, Problem.UNFINISHED, "unfinished");
        good[26] |= 4;
        assertRefused(good, Problem.TOO_NEW, "features 0x6");
        good[4] = 2;
        assertRefused(good, Problem.TOO_NEW, "version 2");
    }

    private void assertRefused(byte[] content, Problem problem, String words) throws IOException {
        Files.write(file, content);
        assertThatExceptionOfType(SnapshotFormatException.class)
                .isThrownBy(() -> Snapshot.open(file))
                .withMessageContainingAll(file.toString(), words)
                .matches(refusal -> refusal.problem() == problem);
    }

    @Test
    void opensWithoutReadingTheEntriesAndFindsTheirDamageOnRequest() throws IOException {
        Fixtures.patch(file, Files.readString(file, StandardCharsets.ISO_8859_1).indexOf("README"), (byte) 'X');
        try (Snapshot snapshot = Snapshot.open(file)) {
            assertThatExceptionOfType(SnapshotFormatException.class)
                    .isThrownBy(snapshot::verifyChecksum)
                    .matches(damage -> damage.problem() == Problem.BAD_CHECKSUM);
            assertThatThrownBy(() -> snapshot.find(BytePath.of("z"))).isInstanceOf(SnapshotFormatException.class);
        }
    }

    @Test
    void checkFindsAChangeToAnyByteButADigests() throws IOException {
        byte[] good = Files.readAllBytes(file);
        int rows = good.length - 4 - 2 * 36;
        for (int at = 0; at < good.length; at++) {
            if (at < rows || at >= rows + 2 * 36 || (at - rows) % 36 < 4) {
                Fixtures.patch(file, at, (byte) (good[at] ^ 1));
                assertThatThrownBy(() -> Fixtures.entries(file), "byte %d", at)
                        .isInstanceOf(SnapshotFormatException.class);
                Fixtures.patch(file, at, good[at]);
            }
        }
        Fixtures.patch(file, good.length, (byte) 0);
        assertThatThrownBy(() -> Fixtures.entries(file)).hasMessageContaining("expected the file to end");
    }

    @Test
    void aCursorStaysWithinItsRangeUntilItIsMoved() throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            EntryCursor cursor = snapshot.cursor(1, 2);
            assertThatIllegalStateException().isThrownBy(cursor::sizeBytes);
            assertThat(Fixtures.paths(cursor)).containsExactly("README");
            assertThat(cursor.next()).isFalse();
            assertThatIllegalStateException().isThrownBy(cursor::path);
            cursor.moveTo(0);
            assertThat(Fixtures.paths(cursor)).containsExactly("README", "z");
            assertThatThrownBy(() -> cursor.moveTo(3)).isInstanceOf(IndexOutOfBoundsException.class);
            assertThatThrownBy(() -> snapshot.entry(EntryId.forPath(BytePath.of("nothing"))))
                    .isInstanceOf(UnknownIdException.class);
        }
    }

    @Test
    void aCursorAllocatesNothing() throws IOException {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (Snapshot snapshot = Snapshot.open(file)) {
            EntryCursor cursor = snapshot.cursor();
            byte[] buffer = new byte[64];
            readEverything(cursor, buffer, 20_000);
            long before = threads.getCurrentThreadAllocatedBytes();
            long sum = readEverything(cursor, buffer, 100_000);
            // Less than a byte a round: the JVM's own linking may allocate a little, once.
            assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(100_000);
            assertThat(sum).isPositive();
        }
    }

    private static long readEverything(EntryCursor cursor, byte[] buffer, int rounds) throws IOException {
        BytePath readme = BytePath.of("README");
        long sum = 0;
        for (int i = 0; i < rounds; i++) {
            sum += cursor.find(readme) ? cursor.index() : 0;
            cursor.moveTo(i % 3);
            cursor.copyId(buffer, 0);
            sum += cursor.find(buffer, 0) ? cursor.sizeBytes() + cursor.modifiedSeconds() + cursor.modifiedNanos() : 0;
            sum += cursor.zoneOffsetSeconds() + cursor.copyPath(buffer, 0) + cursor.copyDigest(buffer, 0);
        }
        return sum;
    }

    @Test
    void everythingFailsPlainlyAfterClose() throws IOException {
        Snapshot snapshot = Snapshot.open(file);
        EntryCursor cursor = snapshot.cursor();
        cursor.moveTo(1);
        Stream<Entry> stream = snapshot.entries();
        var byDigest = snapshot.indexesByDigest();
        snapshot.close();
        snapshot.close();
        assertThatIllegalStateException().isThrownBy(cursor::sizeBytes);
        assertThatIllegalStateException().isThrownBy(cursor::next);
        assertThatIllegalStateException().isThrownBy(() -> cursor.find(EntryId.forPath(BytePath.ROOT)));
        assertThatIllegalStateException().isThrownBy(stream::toList);
        assertThatIllegalStateException().isThrownBy(() -> byDigest.get(Fixtures.digest(SHA_256, "1")));
        assertThatIllegalStateException().isThrownBy(() -> snapshot.entry(0));
        assertThatIllegalStateException().isThrownBy(snapshot::check);
    }

    @Test
    void readersOnManyThreadsSurviveInterruptsAndEndPlainlyAtClose() throws Exception {
        for (int round = 0; round < 10; round++) {
            Snapshot snapshot = Snapshot.open(file);
            CountDownLatch reading = new CountDownLatch(4);
            List<Future<?>> readers = new ArrayList<>();
            try (ExecutorService threads = Executors.newFixedThreadPool(4)) {
                for (int i = 0; i < 4; i++) {
                    readers.add(threads.submit(() -> {
                        Thread.currentThread().interrupt();
                        for (int reads = 0; ; reads++) {
                            assertThat(snapshot.find(BytePath.of("z"))
                                            .orElseThrow()
                                            .sizeBytes())
                                    .isEqualTo(2);
                            snapshot.verifyChecksum();
                            if (reads == 100) {
                                reading.countDown();
                            }
                        }
                    }));
                }
                reading.await();
                snapshot.close();
            }
            for (Future<?> reader : readers) {
                assertThat(reader.exceptionNow()).isInstanceOf(IllegalStateException.class);
            }
        }
    }

    @Test
    void modesReadAsGoPrintsThem() {
        assertThat(Stream.of(0100644, 0041777, 0106755, 0120777, 0010600, 0140755, 0060660, 0020666, 0644)
                        .map(FileMode::ofPosix)
                        .map(FileMode::toString))
                .containsExactly(
                        "-rw-r--r--",
                        "dtrwxrwxrwx",
                        "ugrwxr-xr-x",
                        "Lrwxrwxrwx",
                        "prw-------",
                        "Srwxr-xr-x",
                        "Drw-rw----",
                        "Dcrw-rw-rw-",
                        "?rw-r--r--");
        assertThat(new FileMode(-1)).hasToString("dalTLDpSugct?rwxrwxrwx");
        assertThat(FileMode.ofPosix(0027654).toPosix()).isEqualTo(0027654);
    }
}
