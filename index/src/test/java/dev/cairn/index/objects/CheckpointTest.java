package dev.cairn.index.objects;

import static dev.cairn.index.objects.Stores.headers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.index.Damage;
import dev.cairn.index.Scratch;
import dev.cairn.index.SimulatedDisk;
import dev.cairn.index.StoreFormatException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CheckpointTest extends StoreCase {
    private static final int COUNT = 1500;

    /** Fills a few segments, with a marked record half way through the first. */
    private static void fill(IndexDb db) throws IOException {
        try (CommitBatch batch = db.newBatch()) {
            for (int number = 0; number < COUNT; number++) {
                batch.delete(numbered(number), 1, headers(1));
                if (number == 300) {
                    batch.delete(KEY, 2, headers(2, "note=MARKED"));
                }
                if (batch.size() == 50) {
                    batch.commit();
                }
            }
            batch.commit();
        }
    }

    private void makeStoreWithCheckpoint() throws IOException {
        try (IndexDb db = open()) {
            fill(db);
            db.checkpoint();
        }
    }

    private static void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(2);
        }
    }

    private TunedOptions withUpkeep() {
        TunedOptions options = options("store");
        options.worksInBackground = true;
        options.upkeepDelay = Duration.ZERO;
        return options;
    }

    @Test
    void aSmallStoreHasNone() throws IOException {
        try (IndexDb db = open()) {
            fill(db);
        }
        assertThat(StoreAnswers.checkpointOf(directory)).doesNotExist();
    }

    @Test
    void closingWritesOneOnlyAfterMuchHasBeenLogged() throws IOException {
        TunedOptions options = options("store");
        options.checkpointTailBytes = 1 << 20;
        try (IndexDb db = options.open()) {
            fill(db);
        }
        assertThat(StoreAnswers.opensFromCheckpoint(directory)).isTrue();
        byte[] first = Files.readAllBytes(StoreAnswers.checkpointOf(directory));
        try (IndexDb db = options.open()) {
            db.delete(NEIGHBOUR, 1, Metadata.EMPTY);
        }
        assertThat(StoreAnswers.checkpointOf(directory)).hasBinaryContent(first);
        assertThat(StoreAnswers.of(directory).states()).hasSize(COUNT + 2);
    }

    @Test
    void aLongTailIsLeftToAWriterThatHasLoadedTheTables() throws IOException {
        try (IndexDb db = open()) {
            db.checkpoint();
            fill(db);
        }
        byte[] first = Files.readAllBytes(StoreAnswers.checkpointOf(directory));
        TunedOptions options = options("store");
        options.checkpointTailBytes = 1 << 20;
        try (IndexDb db = options.open()) {
            db.delete(NEIGHBOUR, 1, Metadata.EMPTY);
        }
        assertThat(StoreAnswers.checkpointOf(directory)).hasBinaryContent(first);
        try (IndexDb db = options.open()) {
            assertThat(db.partitions()).containsExactly(0L);
        }
        assertThat(Files.size(StoreAnswers.checkpointOf(directory))).isGreaterThan(first.length);
    }

    @Test
    void aGrowingLogGetsOneWhileTheStoreIsOpen() throws Exception {
        TunedOptions options = withUpkeep();
        options.checkpointTailBytes = 50_000;
        try (IndexDb db = options.open()) {
            fill(db);
            await(() -> Files.exists(StoreAnswers.checkpointOf(directory)));
            assertThat(StoreAnswers.opensFromCheckpoint(directory)).isTrue();
        }
    }

    @Test
    void aFirstLookupLoadsNoTable() throws IOException {
        makeStoreWithCheckpoint();
        try (IndexDb db = view()) {
            assertThat(db.lookup(KEY)).isPresent();
            assertThat(db.counters().tombstoneCount()).isEqualTo(COUNT + 1);
            assertThat(db.counters().offHeapBytes()).isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void damageThatTheOpeningSkipsIsFoundByAskingForIt(boolean withLabels) throws IOException {
        makeStoreWithCheckpoint();
        Damage.flipBitIn(directory, "MARKED");
        if (!withLabels) {
            Damage.loseLabels(directory);
        }
        try (IndexDb db = view()) {
            assertThat(db.damagedKeysSoFar()).isEmpty();
            assertThat(db.damagedKeys()).containsExactly(KEY);
        }
        try (IndexDb db = view()) {
            assertThatThrownBy(() -> db.lookup(KEY)).isInstanceOf(StoreFormatException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theScrubFindsDamageUnasked(boolean readOnly) throws Exception {
        makeStoreWithCheckpoint();
        Damage.flipBitIn(directory, "MARKED");
        try (IndexDb db = withUpkeep().readOnly(readOnly).open()) {
            await(() -> !db.damagedKeysSoFar().isEmpty());
            assertThat(db.health().damagedKeyCount()).isEqualTo(1);
            assertThat(db.replicaDigest(0)).isNotEqualTo(db.replicaDigest(0));
        }
    }

    @Test
    void oneFromACopyThatHasTheSameLastRecordsIsNotUsed() throws IOException {
        makeStoreWithCheckpoint();
        Path fork = Files.createDirectory(directory.resolve("fork"));
        Path log = StoreAnswers.checkpointOf(directory).getParent();
        copyFiles(log, fork);
        byte[] foreign = checkpointAfterDeleting(NEIGHBOUR);
        copyFiles(fork, log);
        checkpointAfterDeleting(KEY);
        Files.write(StoreAnswers.checkpointOf(directory), foreign);

        assertThat(StoreAnswers.opensFromCheckpoint(directory)).isFalse();
        try (IndexDb db = view()) {
            assertThat(db.lookup(KEY).orElseThrow().timestamp()).isEqualTo(9);
        }
    }

    /** Makes the files in one directory the only ones in another. */
    private static void copyFiles(Path from, Path to) throws IOException {
        for (Path file : Damage.everyFile(to).keySet()) {
            Files.delete(to.resolve(file.getFileName()));
        }
        for (Path file : Damage.everyFile(from).keySet()) {
            Files.copy(from.resolve(file.getFileName()), to.resolve(file.getFileName()));
        }
    }

    /** Makes one change that differs from copy to copy, and then many that do not. */
    private byte[] checkpointAfterDeleting(ObjectKey key) throws IOException {
        try (IndexDb db = open();
                CommitBatch batch = db.newBatch()) {
            db.delete(key, 9, Metadata.EMPTY);
            for (int number = 0; number < 300; number++) {
                batch.delete(numbered(number), 5, headers(5));
            }
            batch.commit();
            db.checkpoint();
        }
        return Files.readAllBytes(StoreAnswers.checkpointOf(directory));
    }

    @Test
    void damageThatOnlyTheCheckpointGetsPastIsReportedAndMended() throws Exception {
        try (IndexDb db = open()) {
            fill(db);
            db.delete(KEY, 3, Metadata.EMPTY);
            db.checkpoint();
        }
        Damage.flipBitIn(directory, "MARKED");
        Damage.loseLabels(directory);
        try (IndexDb db = view()) {
            assertThat(db.damagedKeys()).isEmpty();
            assertThat(db.health().unreplayableDamage()).isPresent();
            assertThat(db.health().isHealthy()).isFalse();
        }
        Path damaged = Damage.files(directory, ".log").getFirst();
        try (IndexDb _ = withUpkeep().open()) {
            await(() -> !Files.exists(damaged));
        }
        Files.delete(StoreAnswers.checkpointOf(directory));
        assertThat(StoreAnswers.of(directory).states()).hasSize(COUNT + 1);
    }

    @Test
    void theScrubComesBackForDamageThatHappensLater() throws Exception {
        TunedOptions options = withUpkeep();
        options.scrubPause = Duration.ofMillis(5);
        try (IndexDb db = options.open()) {
            fill(db);
            Damage.flipBitIn(directory, "MARKED");
            await(() -> !db.damagedKeysSoFar().isEmpty());
            assertThat(db.damagedKeysSoFar()).containsExactly(KEY);
        }
    }

    /** At a byte a second, the scrub needs hours to reach the damage, and closing does not wait for it. */
    @ParameterizedTest
    @ValueSource(longs = {0, 1})
    void theScrubKeepsToItsRate(long bytesPerSecond) throws Exception {
        makeStoreWithCheckpoint();
        Damage.flipBitIn(directory, "MARKED");
        try (IndexDb db = withUpkeep().scrubBytesPerSecond(bytesPerSecond).open()) {
            Thread.sleep(200);
            assertThat(db.damagedKeysSoFar()).isEmpty();
        }
    }

    @Test
    void aScrubThatTakesHoursDoesNotHoldUpCompaction() throws Exception {
        makeStoreWithCheckpoint();
        Path oldest = directory.resolve("db/log/00000001.log");
        try (IndexDb db = withUpkeep().scrubBytesPerSecond(1).sync(false).open()) {
            // This makes a compaction due, and stops long before the committing thread would help with it.
            long dueBytes = db.counters().liveBytes() + 17 * 1024;
            for (int timestamp = 1; Files.exists(oldest) && db.counters().deadBytes() < dueBytes; timestamp++) {
                db.delete(NEIGHBOUR, timestamp, Metadata.EMPTY);
            }
            await(() -> Files.notExists(oldest));
            assertThat(db.health().isHealthy()).isTrue();
        }
    }

    @Test
    void knownDamageIsKnownAtTheNextOpeningUnlessItHasBeenPutRight() throws IOException {
        makeStoreWithCheckpoint();
        Damage.Place place = Damage.find(directory, "MARKED");
        Damage.flip(place.file(), place.offset(), 0);
        try (IndexDb db = open()) {
            assertThat(db.damagedKeys()).containsExactly(KEY);
            db.checkpoint();
        }
        try (IndexDb db = view()) {
            assertThat(db.damagedKeysSoFar()).containsExactly(KEY);
        }
        Damage.flip(place.file(), place.offset(), 0);
        try (IndexDb db = view()) {
            assertThat(db.damagedKeysSoFar()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void healingALostRecordLeavesTheRightDigestsAndCounters(boolean withLabels) throws IOException {
        makeStoreWithCheckpoint();
        try (IndexDb db = open()) {
            long sound = db.partitionDigest(0);
            Damage.flipBitIn(directory, "MARKED");
            if (!withLabels) {
                Damage.loseLabels(directory);
            }
            assertThatThrownBy(() -> db.lookup(KEY)).isInstanceOf(StoreFormatException.class);
            assertThat(db.partitionDigest(0)).isNotEqualTo(sound);

            db.delete(KEY, 2, headers(2, "note=MARKED"));
            assertThat(db.partitionDigest(0)).isEqualTo(sound);
            db.checkpoint();
        }
        assertThat(StoreAnswers.of(directory).counts()).startsWith(0L, COUNT + 1L);
    }

    @Test
    void aSyncFromAReplicaRepairsWhatTheOpeningSkipped() throws IOException {
        makeStoreWithCheckpoint();
        Damage.flipBitIn(directory, "MARKED");
        try (IndexDb db = open();
                IndexDb replica = open("replica")) {
            fill(replica);
            assertThat(db.syncFrom(replica, (_, _) -> {}).repairedCount()).isEqualTo(1);
            assertThat(StoreAnswers.of(db).states()).isEqualTo(Stores.states(replica));
        }
    }

    @Test
    void aWriterReplacesOneThatTurnsOutToBeDamaged() throws IOException {
        makeStoreWithCheckpoint();
        Damage.flip(StoreAnswers.checkpointOf(directory), 1000, 0);
        TunedOptions options = options("store");
        options.checkpointTailBytes = 1 << 20;
        try (IndexDb db = options.open()) {
            assertThat(db.delete(KEY, 1, Metadata.EMPTY)).isFalse();
        }
        assertThat(StoreAnswers.opensFromCheckpoint(directory)).isTrue();
    }

    @Test
    void anUnreadableSectorOfItChangesNoAnswer() throws IOException {
        makeStoreWithCheckpoint();
        SimulatedDisk disk = new SimulatedDisk(scratch.path);
        disk.badSectors.put(StoreAnswers.checkpointOf(directory), 8192L);
        try (IndexDb db = optionsOn(disk).readOnly(true).open()) {
            assertThat(db.lookup(KEY)).isPresent();
            assertThat(StoreAnswers.of(db)).isEqualTo(StoreAnswers.byReplay(directory));
        }
    }

    /** A restore with rsync leaves files that the copy does not have, and a release without checkpoints leaves it too. */
    @ParameterizedTest
    @ValueSource(strings = {"shorter", "diverged", "compacted", "salvaged"})
    void oneThatDoesNotFitTheLogIsNotUsed(String log) throws IOException {
        try (IndexDb db = open()) {
            fill(db);
        }
        Path other = Files.createDirectory(scratch.path.resolve("other"));
        Scratch.copy(directory, other);
        try (IndexDb db = open("other")) {
            db.delete(NEIGHBOUR, 5, Metadata.EMPTY);
            db.checkpoint();
        }
        try (IndexDb db = open()) {
            if (!log.equals("shorter")) {
                db.delete(log.equals("diverged") ? numbered(-1) : NEIGHBOUR, 5, Metadata.EMPTY);
            }
            if (log.equals("compacted")) {
                db.compact();
            }
        }
        if (log.equals("salvaged")) {
            Damage.flipBitIn(directory, "MARKED");
            options("store").salvage();
        }
        StoreAnswers expected = StoreAnswers.of(directory);
        Path checkpoint = StoreAnswers.checkpointOf(directory);
        Files.copy(StoreAnswers.checkpointOf(other), checkpoint, StandardCopyOption.REPLACE_EXISTING);

        assertThat(StoreAnswers.opensFromCheckpoint(directory)).isFalse();
        assertThat(StoreAnswers.of(directory)).isEqualTo(expected);
        open().close();
        assertThat(checkpoint).doesNotExist();
    }

    @Test
    void aViewKeepsItsMomentThoughTheWriterReplacesTheCheckpointAndTheLog() throws IOException {
        makeStoreWithCheckpoint();
        StoreAnswers before = StoreAnswers.of(directory);
        try (IndexDb view = view();
                IndexDb db = open()) {
            db.remove(KEY, 9);
            db.compact();
            assertThat(StoreAnswers.opensFromCheckpoint(directory)).isTrue();
            assertThat(view.damagedKeys()).isEmpty();
            assertThat(StoreAnswers.of(view)).isEqualTo(before);
        }
    }

    @Test
    void aFailedOneCostsNothingAndLeavesNothing() throws IOException {
        makeStoreWithCheckpoint();
        SimulatedDisk disk = new SimulatedDisk(scratch.path);
        try (IndexDb db = optionsOn(disk).open()) {
            disk.capacityBytes = disk.usedBytes() + 20_000;
            assertThatThrownBy(db::checkpoint).isInstanceOf(IOException.class);
            assertThat(db.delete(NEIGHBOUR, 1, Metadata.EMPTY)).isTrue();
            assertThat(db.health().isHealthy()).isTrue();
        }
        assertThat(Damage.files(directory, ".tmp")).isEmpty();
        assertThat(StoreAnswers.opensFromCheckpoint(directory)).isTrue();
    }
}
