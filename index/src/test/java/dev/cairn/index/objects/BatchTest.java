package dev.cairn.index.objects;

import static dev.cairn.index.objects.Stores.headers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.core.internal.function.Outcomes;
import dev.cairn.index.Damage;
import dev.cairn.index.SimulatedDisk;
import dev.cairn.index.StoreFormatException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BatchTest extends StoreCase {
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aBatchDoesWhatItsChangesWouldOneByOne(long seed) throws IOException {
        Random random = new Random(seed);
        try (IndexDb db = options("store").sync(false).open();
                IndexDb model = options("model").sync(false).open();
                CommitBatch batch = db.newBatch()) {
            for (int round = 0; round < 10; round++) {
                boolean[] expected = new boolean[random.nextInt(30)];
                for (int i = 0; i < expected.length; i++) {
                    expected[i] = addToBoth(batch, model, random, random.nextInt(1, 10) + 3L * round);
                }
                BatchResult result =
                        round % 2 == 0 ? batch.commit() : batch.commitAsync().join();
                assertThat(result.size()).isEqualTo(expected.length);
                for (int i = 0; i < expected.length; i++) {
                    assertThat(result.won(i)).isEqualTo(expected[i]);
                }
                assertThat(StoreAnswers.of(db)).isEqualTo(StoreAnswers.of(model));
            }
            assertThat(Stores.audit(db)).isEmpty();
            assertThat(directory.resolve("tmp")).isEmptyDirectory();
        }
    }

    private static boolean addToBoth(CommitBatch batch, IndexDb model, Random random, long timestamp)
            throws IOException {
        ObjectKey key = Stores.key(random.nextInt(6));
        Metadata metadata = headers(timestamp, "X-Object-Sysmeta-" + random.nextInt(3) + "=" + timestamp);
        int choice = random.nextInt(6);
        if (choice == 0) {
            batch.delete(key, timestamp, metadata);
            return model.delete(key, timestamp, metadata);
        }
        if (choice == 1 && model.lookup(key).filter(item -> !item.deleted()).isPresent()) {
            batch.updateMetadata(key, metadata);
            return model.updateMetadata(key, metadata);
        }
        Stores.put(batch, key, timestamp, metadata);
        return Stores.put(model, key, timestamp, metadata);
    }

    @Test
    void aBatchTakesAsManyStepsOnTheDiskAsOneCommit() throws IOException {
        SimulatedDisk disk = new SimulatedDisk(scratch.path);
        AtomicInteger steps = new AtomicInteger();
        try (IndexDb db = optionsOn(disk).open();
                CommitBatch batch = db.newBatch()) {
            Stores.put(db, KEY, 2, Metadata.EMPTY);
            disk.hook = steps::incrementAndGet;
            Stores.put(db, KEY, 4, Metadata.EMPTY);
            int stepsOfOne = steps.getAndSet(0);
            for (int number = 0; number < 200; number++) {
                Stores.put(batch, numbered(number), 2, Metadata.EMPTY);
            }
            assertThat(batch.commit().wonCount()).isEqualTo(200);
            assertThat(steps).hasValue(stepsOfOne);
        }
    }

    @Test
    void aBatchTakesOverTemporaryFilesAndHasMoreOfThemThanItKeepsOpen() throws IOException {
        try (IndexDb db = options("store").sync(false).open();
                CommitBatch batch = db.newBatch()) {
            for (int number = 0; number < 600; number++) {
                try (TempFile file =
                        db.tempFile(numbered(number), number + 1, -1).orElseThrow()) {
                    file.write(Stores.contentBytes(number + 1));
                    batch.put(file, Metadata.EMPTY);
                }
            }
            assertThat(batch.commit().wonCount()).isEqualTo(600);
            assertThat(Stores.read(db, numbered(2))).contains(Stores.content(3));
            assertThat(Stores.read(db, numbered(3))).contains(Stores.content(4));
            assertThat(Stores.audit(db)).isEmpty();
        }
    }

    @Test
    void aRefusedOrAbandonedBatchLeavesNothing() throws IOException {
        try (IndexDb db = open()) {
            try (CommitBatch batch = db.newBatch()) {
                Stores.put(batch, KEY, 3, Metadata.EMPTY);
                batch.updateMetadata(NEIGHBOUR, Metadata.EMPTY);
                assertThatThrownBy(batch::commit).isInstanceOf(UnknownKeyException.class);
                assertThat(batch.size()).isZero();
                Stores.put(batch, KEY, 5, Metadata.EMPTY);
            }
            assertThat(Stores.items(db)).isEmpty();
            assertThat(Stores.audit(db)).isEmpty();
            assertThat(directory.resolve("tmp")).isEmptyDirectory();
        }
    }

    @Test
    void aFullBatchRefusesMoreAndKeepsWhatItHas() throws IOException {
        try (IndexDb db = open();
                CommitBatch batch = db.newBatch()) {
            Metadata large = headers(1, "padding=" + "x".repeat(1_000_000));
            for (int number = 0; number < 16; number++) {
                batch.delete(numbered(number), 1, large);
            }
            assertThatThrownBy(() -> batch.delete(KEY, 1, large)).isInstanceOf(IllegalStateException.class);
            assertThatThrownBy(() -> batch.delete(KEY, 0, Metadata.EMPTY)).isInstanceOf(IllegalArgumentException.class);
            assertThat(batch.size()).isEqualTo(16);
        }
    }

    @Test
    void futuresWaitForTheDiskAndWhatIsInFlightIsBounded() throws Exception {
        SimulatedDisk disk = new SimulatedDisk(scratch.path);
        Semaphore steps = new Semaphore(0);
        try (IndexDb db = optionsOn(disk).maxInFlightBytes(4 * 256).open();
                CommitBatch batch = db.newBatch()) {
            disk.hook = steps::acquireUninterruptibly;
            batch.delete(KEY, 1, Metadata.EMPTY);
            CompletableFuture<BatchResult> first = batch.commitAsync();
            while (!steps.hasQueuedThreads()) {
                Thread.sleep(1);
            }
            // These two wait together, and so share an append.
            batch.delete(NEIGHBOUR, 9, Metadata.EMPTY);
            batch.updateMetadata(KEY, Metadata.EMPTY);
            CompletableFuture<BatchResult> refused = batch.tryCommitAsync().orElseThrow();
            batch.delete(NEIGHBOUR, 2, Metadata.EMPTY);
            CompletableFuture<BatchResult> third = batch.tryCommitAsync().orElseThrow();

            batch.delete(KEY, 3, Metadata.EMPTY);
            Optional<CompletableFuture<BatchResult>> tooMuch = batch.tryCommitAsync();
            Thread.currentThread().interrupt();
            assertThatThrownBy(batch::commitAsync).isInstanceOf(InterruptedIOException.class);
            boolean stayedInterrupted = Thread.interrupted();
            boolean doneEarly = first.isDone() || db.lookup(KEY).isPresent();
            steps.release(1_000_000);

            assertThat(tooMuch).isEmpty();
            assertThat(stayedInterrupted).isTrue();
            assertThat(doneEarly).isFalse();
            assertThat(batch.commitAsync().get().won(0)).isTrue();
            assertThat(first.get().won(0)).isTrue();
            assertThat(third.get().won(0)).isTrue();
            assertThatThrownBy(refused::get)
                    .isInstanceOf(ExecutionException.class)
                    .hasCauseInstanceOf(UnknownKeyException.class);
            assertThat(Stores.items(db)).extracting(Item::timestamp).containsExactly(3L, 2L);
        }
    }

    @Test
    void closingWaitsForWhatIsInFlightAndRefusesMore() throws IOException {
        IndexDb db = open();
        try (CommitBatch batch = db.newBatch()) {
            for (int number = 0; number < 40; number++) {
                Stores.put(batch, numbered(number), number + 1, Metadata.EMPTY);
                var _ = batch.commitAsync();
            }
            db.close();
            batch.delete(KEY, 1, Metadata.EMPTY);
            assertThatThrownBy(batch::commitAsync).isInstanceOf(IllegalStateException.class);
            assertThatThrownBy(batch::commit).isInstanceOf(IllegalStateException.class);
        }
        assertThat(StoreAnswers.of(directory).states()).hasSize(40);
    }

    @Test
    void whatFollowsAFutureMayWaitForAnotherCommit() throws Exception {
        try (IndexDb db = open();
                CommitBatch batch = db.newBatch();
                CommitBatch next = db.newBatch()) {
            batch.delete(KEY, 1, Metadata.EMPTY);
            next.delete(KEY, 2, Metadata.EMPTY);
            BatchResult last = batch.commitAsync()
                    .thenApply(_ -> next.tryCommitAsync().orElseThrow().join())
                    .get();
            assertThat(last.won(0)).isTrue();
        }
    }

    @Test
    void deletionsInABatchWorkOnAFullDisk() throws IOException {
        SimulatedDisk disk = new SimulatedDisk(scratch.path);
        try (IndexDb db = optionsOn(disk).sync(false).open();
                CommitBatch batch = db.newBatch()) {
            Stores.put(db, KEY, 1, Metadata.EMPTY);
            Stores.put(db, NEIGHBOUR, 1, Metadata.EMPTY);
            disk.capacityBytes = disk.usedBytes();
            Stores.put(batch, numbered(0), 2, Metadata.EMPTY);
            assertThatThrownBy(batch::commit).isInstanceOf(IOException.class);
            batch.delete(KEY, 2, Metadata.EMPTY);
            batch.delete(NEIGHBOUR, 2, Metadata.EMPTY);
            assertThat(batch.commit().wonCount()).isEqualTo(2);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLookupOfManyAnswersForEachKeyAlone(boolean fromCheckpoint) throws IOException {
        try (IndexDb db = options("store").sync(false).open()) {
            db.delete(KEY, 1, headers(1, "note=MARKED"));
            for (int number = 0; number < 1000; number += 2) {
                db.delete(Stores.key(number + 16), number + 1, headers(number));
            }
            if (fromCheckpoint) {
                db.checkpoint();
            }
        }
        Damage.flipBitIn(directory, "MARKED");
        LookupBatch batch = new LookupBatch(101);
        try (IndexDb db = view()) {
            for (int from = 0; from < 200; from += 100, batch.clear()) {
                for (int number = from; number < from + 100; number++) {
                    batch.add(Stores.key(number + 16));
                }
                batch.add(KEY);
                assertThatThrownBy(() -> batch.add(KEY)).isInstanceOf(IllegalStateException.class);
                assertThatThrownBy(() -> batch.found(0)).isInstanceOf(IllegalStateException.class);

                assertThat(db.lookup(batch)).isEqualTo(50);
                for (int i = 0; i < 100; i += 2) {
                    assertThat(batch.item(i).timestamp()).isEqualTo(from + i + 1L);
                    assertThat(batch.item(i).metadata()).isEqualTo(headers(from + i));
                    assertThat(batch.found(i + 1)).isFalse();
                }
                assertThatThrownBy(() -> batch.found(100)).isInstanceOf(StoreFormatException.class);
            }
        }
    }

    @Test
    void aVirtualThreadWaitsForItsFilesOnNoCarrier() throws Exception {
        SimulatedDisk disk = new SimulatedDisk(scratch.path);
        try (IndexDb db = optionsOn(disk).open()) {
            Stores.put(db, KEY, 1, Metadata.EMPTY);
            AtomicInteger onCarriers = new AtomicInteger();
            disk.hook = () -> onCarriers.addAndGet(Thread.currentThread().isVirtual() ? 1 : 0);
            CompletableFuture<Boolean> won =
                    Outcomes.start(Thread::startVirtualThread, () -> Stores.put(db, KEY, 3, Metadata.EMPTY));
            assertThat(won.get()).isTrue();
            assertThat(onCarriers).hasValue(0);
        }
    }

    @Test
    void aCommitComesAfterTheBatchesInFlight() throws IOException {
        try (IndexDb db = open();
                CommitBatch batch = db.newBatch()) {
            for (int number = 0; number < 20; number++) {
                Stores.put(batch, numbered(number), 5, Stores.headers(5));
                var _ = batch.commitAsync();
                batch.updateMetadata(numbered(number), Stores.headers(6, "note=later"));
                batch.commit();
                assertThat(db.lookup(numbered(number)).orElseThrow().metadata().get("note"))
                        .contains("later");
            }
        }
    }

    @Test
    void aClosedBatchTakesNothing() throws IOException {
        try (IndexDb db = open()) {
            CommitBatch batch = db.newBatch();
            batch.close();
            assertThatThrownBy(() -> batch.delete(KEY, 1, Metadata.EMPTY)).isInstanceOf(IllegalStateException.class);
            assertThatThrownBy(batch::commit).isInstanceOf(IllegalStateException.class);
        }
    }
}
