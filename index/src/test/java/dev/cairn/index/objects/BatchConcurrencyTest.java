package dev.cairn.index.objects;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.testing.Depth;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BatchConcurrencyTest extends StoreCase {
    private static final int KEYS = 8000;

    private final AtomicLong clock = new AtomicLong();
    private final AtomicLongArray acknowledged = new AtomicLongArray(KEYS);
    private volatile boolean stop;

    private static ObjectKey key(int number) {
        return new ObjectKey(number * 0x9E37_79B9_7F4A_7C15L, number, 0);
    }

    /** Each round starts from the last one's checkpoint, so its threads also race to load the parts. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void checkpointsAmongAllKindsOfCommitShowWhatTheLogDoes(boolean sync) throws Exception {
        TunedOptions options = options("store").ringPartPower(10).sync(sync);
        options.segmentBytes = 256 * 1024;
        options.checkpointTailBytes = 256 * 1024;
        options.worksInBackground = true;
        for (int round = 0; round < Depth.quickOrThorough(2, 8); round++) {
            StoreAnswers live;
            try (IndexDb db = options.open()) {
                runRound(db, round);
                live = StoreAnswers.of(db);
                assertThat(StoreAnswers.of(directory)).isEqualTo(live);
            }
            assertThat(StoreAnswers.opensFromCheckpoint(directory)).isTrue();
            assertThat(StoreAnswers.of(directory)).isEqualTo(live).isEqualTo(StoreAnswers.byReplay(directory));
        }
    }

    private void runRound(IndexDb db, int round) throws Exception {
        stop = false;
        try (ExecutorService threads = Executors.newCachedThreadPool()) {
            List<Future<?>> tasks = new ArrayList<>();
            for (int way = 0; way < 3; way++) {
                tasks.add(threads.submit(writer(db, way, new Random(round * 3L + way))));
            }
            tasks.add(threads.submit(() -> lookUpUntilStopped(db, new Random(round))));
            try {
                for (int i = 0; i < 4; i++) {
                    db.checkpoint();
                    // A view checks that the digests and counters of a checkpoint and its tail are those of the items.
                    StoreAnswers.of(directory);
                }
                db.compact();
            } finally {
                stop = true;
            }
            for (Future<?> task : tasks) {
                task.get();
            }
        }
    }

    private Callable<Boolean> writer(IndexDb db, int way, Random random) {
        return () -> {
            try (CommitBatch batch = db.newBatch()) {
                while (!stop) {
                    long timestamp = clock.incrementAndGet();
                    int[] numbers = random.ints(way == 0 ? 1 : 40, 0, KEYS).toArray();
                    for (int number : numbers) {
                        if (way == 0) {
                            db.delete(key(number), timestamp, Metadata.EMPTY);
                        } else {
                            batch.put(key(number), timestamp, Metadata.EMPTY, ByteBuffer.allocate(1));
                        }
                    }
                    var _ = way == 2 ? batch.commitAsync().get() : batch.commit();
                    for (int number : numbers) {
                        acknowledged.accumulateAndGet(number, timestamp, Math::max);
                    }
                }
            }
            return true;
        };
    }

    private boolean lookUpUntilStopped(IndexDb db, Random random) throws IOException {
        LookupBatch batch = new LookupBatch(50);
        long[] atLeast = new long[50];
        for (; !stop; batch.clear()) {
            for (int number : random.ints(50, 0, KEYS).toArray()) {
                atLeast[batch.size()] = acknowledged.get(number);
                batch.add(key(number));
            }
            db.lookup(batch);
            for (int i = 0; i < batch.size(); i++) {
                assertThat(batch.found(i) ? batch.item(i).timestamp() : 0).isGreaterThanOrEqualTo(atLeast[i]);
            }
        }
        return true;
    }
}
