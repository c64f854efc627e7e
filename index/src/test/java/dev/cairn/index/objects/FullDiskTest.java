package dev.cairn.index.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.index.SimulatedDisk;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On a simulated disk. FullDiskCheck does the like on a real one. */
class FullDiskTest extends StoreCase {
    private static final int INLINE_BYTES = 200;

    private SimulatedDisk disk;

    @BeforeEach
    void makeDisk() throws IOException {
        disk = new SimulatedDisk(scratch.path);
        disk.capacityBytes = 64 * 1024;
    }

    private IndexDb open(boolean sync) throws IOException {
        TunedOptions options = optionsOn(disk).inlineLimit(INLINE_BYTES).sync(sync);
        options.segmentBytes = 4096;
        return options.open();
    }

    /** Puts objects until one fails, and then tombstones of other keys. Returns the number of the objects. */
    private static int fill(IndexDb db, int sizeBytes) {
        AtomicInteger count = new AtomicInteger();
        assertThatThrownBy(() -> {
                    while (db.put(numbered(count.get()), 1, Metadata.EMPTY, ByteBuffer.allocate(sizeBytes))) {
                        count.incrementAndGet();
                    }
                })
                .hasMessageContaining("No space");
        assertThatThrownBy(() -> {
                    for (int number = 0; number < 10_000; number++) {
                        db.delete(new ObjectKey(-1, number, 0), 1, Metadata.EMPTY);
                    }
                })
                .hasMessageContaining("No space");
        return count.get();
    }

    @Test
    void aPutFromAFileSaysThatTheDiskIsFull(@TempDir Path elsewhere) throws IOException {
        Path large = Files.write(elsewhere.resolve("large"), new byte[1 << 20]);
        try (IndexDb db = open(true);
                InputStream content = Files.newInputStream(large)) {
            assertThatThrownBy(() -> db.put(numbered(1), 1, Metadata.EMPTY, content))
                    .hasMessageContaining("No space");
        }
    }

    @ParameterizedTest
    @CsvSource({"true, 200", "false, 200", "true, 2000", "false, 2000"})
    void everyObjectCanBeDeletedOrRemovedAndTheSpaceComesBack(boolean sync, int sizeBytes) throws IOException {
        int count;
        try (IndexDb db = open(sync)) {
            count = fill(db, sizeBytes);
            assertThat(db.health().isLowOnSpace()).isTrue();
        }
        try (IndexDb db = open(sync)) {
            for (int number = 0; number < count; number++) {
                assertThat(
                                number % 2 == 0
                                        ? db.delete(numbered(number), 2, Metadata.EMPTY)
                                        : db.remove(numbered(number), 2))
                        .isTrue();
            }
            assertThat(db.reclaimTombstones(3)).isGreaterThanOrEqualTo(count / 2);
            db.compact();
            assertThat(db.health().isHealthy()).isTrue();
            assertThat(fill(db, sizeBytes)).isGreaterThan(10).isGreaterThanOrEqualTo(count - 2);
        }
    }

    @Test
    void deletingWorksAfterACompactionHasFailedForLackOfSpace() throws IOException {
        try (IndexDb db = open(true)) {
            fill(db, 2000);
            // Somebody else takes all that the compaction's reserve gives back.
            long reserved = Files.size(directory.resolve("db/reserve.compaction"));
            disk.hook = () -> disk.capacityBytes = Math.min(disk.capacityBytes, disk.usedBytes());
            assertThatThrownBy(db::compact).hasMessageContaining("No space");
            disk.hook = () -> {};
            assertThat(Files.size(directory.resolve("db/reserve.compaction"))).isLessThan(reserved);
            assertThat(db.health().compactionFailure()).isPresent();

            for (int number = 0; number < 10; number++) {
                assertThat(db.delete(numbered(number), 2, Metadata.EMPTY)).isTrue();
            }
            db.compact();
            assertThat(db.put(KEY, 1, Metadata.EMPTY, ByteBuffer.allocate(2000)))
                    .isTrue();
            assertThat(db.health().isHealthy()).isTrue();
        }
    }

    @Test
    void theBackgroundFreesWhatDeletionsLeaveDeadInTheLog() throws Exception {
        int count;
        try (IndexDb db = open(true)) {
            count = fill(db, INLINE_BYTES);
        }
        TunedOptions options = optionsOn(disk).inlineLimit(INLINE_BYTES);
        options.segmentBytes = 4096;
        options.worksInBackground = true;
        try (IndexDb db = options.open()) {
            for (int number = 0; number < count / 4; number++) {
                db.remove(numbered(number), 1);
            }
            while (!tryPut(db)) {
                Thread.sleep(5);
            }
            assertThat(db.counters().objectCount()).isEqualTo(count - count / 4 + 1);
        }
    }

    private static boolean tryPut(IndexDb db) {
        try {
            return db.put(KEY, 1, Metadata.EMPTY, ByteBuffer.allocate(2000));
        } catch (IOException stillFull) {
            return false;
        }
    }
}
