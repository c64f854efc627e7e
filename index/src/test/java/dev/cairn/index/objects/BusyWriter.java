package dev.cairn.index.objects;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;

/** Overwrites a few keys in turn, with compaction going on, so that a copy shows whether it is of one moment. */
final class BusyWriter implements AutoCloseable {
    private static final int KEYS = 31;

    private final IndexDb db;
    private final AtomicLong acknowledged = new AtomicLong();
    private final ExecutorService thread = Executors.newSingleThreadExecutor();
    private final Future<?> task;
    private volatile boolean stopping;

    BusyWriter(TunedOptions options) throws IOException {
        options.worksInBackground = true;
        db = options.open();
        task = thread.submit(() -> {
            for (int timestamp = 1; !stopping; timestamp++) {
                Stores.put(db, Stores.key(timestamp % KEYS), timestamp, Metadata.EMPTY);
                acknowledged.set(timestamp);
            }
            return null;
        });
    }

    /** Waits until every key has been written again, and returns the last timestamp that was acknowledged. */
    long awaitProgress() throws InterruptedException {
        long wanted = acknowledged.get() + KEYS;
        while (acknowledged.get() < wanted && !task.isDone()) {
            Thread.sleep(1);
        }
        return acknowledged.get();
    }

    /** At any one moment the keys have consecutive timestamps. */
    static void assertOneMoment(IndexDb copy, long notBefore) {
        List<Long> timestamps =
                Stores.items(copy).stream().map(Item::timestamp).sorted().toList();
        assertThat(timestamps).hasSize(KEYS);
        assertThat(timestamps.getLast())
                .isEqualTo(timestamps.getFirst() + KEYS - 1)
                .isGreaterThanOrEqualTo(notBefore);
        assertThat(copy.damagedKeys()).isEmpty();
    }

    @Override
    public void close() throws IOException {
        stopping = true;
        thread.close();
        db.close();
        assertThat(task).succeedsWithin(Duration.ZERO);
    }
}
