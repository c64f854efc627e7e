package dev.cairn.index.internal.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.Scratch;
import dev.cairn.index.SimulatedDisk;
import dev.cairn.index.StoreFormatException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RecordLogTest {
    private static final int SEGMENT_BYTES = 128;
    private static final int RECORD_BYTES = Frame.BYTES + 8;
    private static final int HEADER_BYTES = LogFiles.SEGMENT.sizeBytes();

    private final List<String> written = new ArrayList<>();
    private Scratch scratch;
    private LogFiles files;

    /** Four records in the first segment, and three in the second. */
    @BeforeEach
    void write() throws IOException {
        scratch = new Scratch();
        files = new LogFiles(Disk.system(), Files.createDirectory(scratch.path.resolve("log")));
        RecordLog.create(files);
        try (RecordLog log = open(new ArrayList<>())) {
            for (int i = 0; i < 7; i++) {
                written.add("record " + i);
                log.append(batch(written.getLast().getBytes(UTF_8)));
            }
        }
    }

    @AfterEach
    void tearDown() throws IOException {
        scratch.close();
    }

    private RecordLog open(List<String> found) throws IOException {
        RecordLog log = new RecordLog(files, true, SEGMENT_BYTES);
        try {
            log.recover((_, record) -> found.add(new String(record.array(), 0, record.length(), UTF_8)));
            return log;
        } catch (IOException failure) {
            log.close();
            throw failure;
        }
    }

    private List<String> replay() throws IOException {
        List<String> found = new ArrayList<>();
        open(found).close();
        return found;
    }

    private static RecordBatch batch(byte[] payload) {
        RecordBatch batch = new RecordBatch();
        batch.add(payload, payload.length);
        return batch;
    }

    @Test
    void anEndThatACrashHasTornAnywhereIsDropped() throws IOException {
        byte[] whole = Files.readAllBytes(files.segment(2));
        for (int length = HEADER_BYTES; length <= whole.length; length++) {
            forgetTheCleanClose();
            Files.write(files.segment(2), Arrays.copyOf(whole, length));
            assertThat(replay()).isEqualTo(written.subList(0, 4 + (length - HEADER_BYTES) / RECORD_BYTES));
        }
    }

    private void forgetTheCleanClose() throws IOException {
        LogFiles.Manifest closed = files.readManifest();
        files.writeManifest(new LogFiles.Manifest(closed.logId(), closed.first(), closed.last(), HEADER_BYTES));
    }

    @Test
    void anEndThatIsLostAfterACleanCloseIsRefused() throws IOException {
        byte[] whole = Files.readAllBytes(files.segment(2));
        for (int length = HEADER_BYTES; length < whole.length; length++) {
            Files.write(files.segment(2), Arrays.copyOf(whole, length));
            assertThatThrownBy(this::replay).isInstanceOf(StoreFormatException.class);
        }
    }

    @Test
    void aChangeToAnyByteIsRefusedAndLeftAlone() throws IOException {
        for (Path file : List.of(files.directory().resolve("manifest"), files.segment(1), files.segment(2))) {
            byte[] good = Files.readAllBytes(file);
            int end = file.equals(files.segment(1)) ? HEADER_BYTES + 4 * RECORD_BYTES : good.length;
            for (int at = 0; at < end; at++) {
                byte[] bad = good.clone();
                bad[at] ^= 0x10;
                Files.write(file, bad);
                assertThatThrownBy(this::replay)
                        .isInstanceOf(StoreFormatException.class)
                        .hasMessageStartingWith(file.toString());
                assertThat(file).hasBinaryContent(bad);
            }
            Files.write(file, good);
        }
    }

    @Test
    void aMissingOrNewerSegmentIsNamed() throws IOException {
        byte[] newer = Files.readAllBytes(files.segment(2));
        Files.delete(files.segment(2));
        assertThatThrownBy(this::replay).hasMessageContainingAll("00000002.log", "missing");
        newer[4] = 3;
        Files.write(files.segment(2), newer);
        assertThatThrownBy(this::replay).hasMessageContaining("matching checksum");
        CRC32C checksum = new CRC32C();
        checksum.update(newer, 0, HEADER_BYTES - Integer.BYTES);
        ByteBuffer.wrap(newer).order(ByteOrder.LITTLE_ENDIAN).putInt(HEADER_BYTES - Integer.BYTES, (int)
                checksum.getValue());
        Files.write(files.segment(2), newer);
        assertThatThrownBy(this::replay).hasMessageContainingAll("too new", "version 3");
        assertThatThrownBy(() -> LogSalvage.run(files, SEGMENT_BYTES, _ -> true))
                .hasMessageContaining("too new");
    }

    @Test
    void aSalvageKeepsEveryIntactRecordAndTheDamagedFiles() throws IOException {
        byte[] bad = Files.readAllBytes(files.segment(1));
        Arrays.fill(bad, 0, HEADER_BYTES + RECORD_BYTES + 1, (byte) 0);
        Files.write(files.segment(1), bad);
        Files.delete(files.directory().resolve("manifest"));

        LogSalvage.Result result = LogSalvage.run(files, SEGMENT_BYTES, _ -> true);
        assertThat(replay()).isEqualTo(written.subList(2, 7)).hasSize((int) result.recordCount());
        assertThat(result.damagedLog().resolve("00000001.log")).hasBinaryContent(bad);
    }

    @Test
    void aLogInsideAPayloadIsNotTakenForRecords() throws IOException {
        try (RecordLog log = open(new ArrayList<>())) {
            log.append(batch(Files.readAllBytes(files.segment(1))));
        }
        byte[] last = Files.readAllBytes(files.segment(3));
        forgetTheCleanClose();
        Files.write(files.segment(3), Arrays.copyOf(last, last.length - 1));
        assertThat(replay()).isEqualTo(written);
    }

    @Test
    void readsByLocationUntilTheSegmentIsDropped() throws IOException {
        byte[] large = new byte[700_000];
        Arrays.fill(large, (byte) 7);
        RecordBuffer record = new RecordBuffer();
        try (RecordLog log = open(new ArrayList<>())) {
            long location = log.append(batch(large));
            assertThat(log.read(location, record)).isTrue();
            assertThat(Arrays.copyOf(record.array(), record.length())).isEqualTo(large);
            log.dropBefore(log.roll());
            assertThat(log.read(location, record)).isFalse();
        }
        assertThat(replay()).isEmpty();
    }

    private SimulatedDisk moveToSimulatedDisk() throws IOException {
        Path directory = Files.createDirectory(scratch.path.resolve("simulated"));
        SimulatedDisk disk = new SimulatedDisk(directory);
        files = new LogFiles(disk, directory);
        RecordLog.create(files);
        try (RecordLog log = open(new ArrayList<>())) {
            log.append(batch("kept".getBytes(UTF_8)));
        }
        return disk;
    }

    @Test
    void opensOnAFullDiskAndTakesAppendsOnceThereIsRoom() throws IOException {
        SimulatedDisk disk = moveToSimulatedDisk();
        disk.full = true;
        assertThat(replay()).containsExactly("kept");
        try (RecordLog log = open(new ArrayList<>())) {
            assertThatThrownBy(() -> log.append(batch(new byte[1]))).hasMessageContaining("No space");
            disk.full = false;
            log.append(batch("later".getBytes(UTF_8)));
        }
        assertThat(replay()).containsExactly("kept", "later");
    }

    @Test
    void aRecordWhoseSyncFailedIsNotFoundInTheCache() throws IOException {
        SimulatedDisk disk = moveToSimulatedDisk();
        try (RecordLog log = open(new ArrayList<>())) {
            // The record, the zeros after it, and then the sync.
            AtomicInteger stepsLeft = new AtomicInteger(3);
            disk.hook = () -> {
                if (stepsLeft.decrementAndGet() == 0) {
                    throw new IOException("Input/output error");
                }
            };
            assertThatThrownBy(() -> log.append(batch(new byte[1]))).hasMessageContaining("Input/output");
            assertThat(log.isUsable()).isFalse();
        }
        assertThat(replay()).containsExactly("kept");
    }

    /** Fails the step with this number from now, once. */
    private static void failStep(SimulatedDisk disk, int number) {
        AtomicInteger stepsLeft = new AtomicInteger(number);
        disk.hook = () -> {
            if (stepsLeft.decrementAndGet() == 0) {
                throw new IOException("Input/output error");
            }
        };
    }

    /** What some power cuts at this moment would leave. */
    private List<List<String>> outcomesOfPowerCuts(SimulatedDisk disk) throws IOException {
        LogFiles live = files;
        List<List<String>> outcomes = new ArrayList<>();
        Random random = new Random(1);
        for (int cut = 0; cut < 40; cut++) {
            try (Scratch image = new Scratch()) {
                disk.cutPower(image.path, random);
                files = new LogFiles(Disk.system(), image.path);
                outcomes.add(replay());
            }
        }
        files = live;
        return outcomes;
    }

    @Test
    void noPowerCutBringsBackARecordThatWasRefused() throws IOException {
        SimulatedDisk disk = moveToSimulatedDisk();
        try (RecordLog log = open(new ArrayList<>())) {
            disk.failedWritesComplete = true;
            failStep(disk, 1);
            assertThatThrownBy(() -> log.append(batch(new byte[1]))).hasMessageContaining("Input/output");
            assertThat(log.isUsable()).isTrue();
            assertThat(outcomesOfPowerCuts(disk)).containsOnly(List.of("kept"));
        }
    }

    /** The next segment may already be listed, and say where this one ends, though the call that started it threw. */
    @Test
    void aRecordThatWouldStillFitIsKeptAfterAnyStepOfStartingASegmentFails() throws IOException {
        for (int step = 1; ; step++) {
            scratch.close();
            scratch = new Scratch();
            SimulatedDisk disk = moveToSimulatedDisk();
            try (RecordLog log = open(new ArrayList<>())) {
                failStep(disk, step);
                try {
                    log.roll();
                    disk.hook = () -> {};
                    assertThat(step).isGreaterThan(10);
                    return;
                } catch (IOException expected) {
                    if (log.isUsable()) {
                        log.append(batch("small".getBytes(UTF_8)));
                        assertThat(outcomesOfPowerCuts(disk)).containsOnly(List.of("kept", "small"));
                    }
                }
            }
        }
    }

    @Test
    void droppingASegmentDoesNotInterruptItsReader() throws Exception {
        try (RecordLog log = open(new ArrayList<>());
                ExecutorService reader = Executors.newSingleThreadExecutor()) {
            for (int round = 0; round < 300; round++) {
                long location = log.append(batch(new byte[60_000]));
                Future<Boolean> interrupted = reader.submit(() -> {
                    RecordBuffer record = new RecordBuffer();
                    while (log.read(location, record)) {
                        Thread.onSpinWait();
                    }
                    return Thread.interrupted();
                });
                log.dropBefore(log.roll());
                assertThat(interrupted.get()).isFalse();
            }
        }
    }
}
