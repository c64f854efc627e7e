package dev.cairn.tools.objects;

import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.Metadata;
import dev.cairn.index.objects.ObjectKey;
import dev.cairn.index.objects.StoredObject;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/** Starts gets and puts at a fixed rate, each on a virtual thread, without waiting for earlier ones to end. */
final class FixedRateLoad {
    private static final int OBJECTS = 200;
    private static final int MAX_IN_FLIGHT = 512;

    final Histogram gets = new ConcurrentHistogram(3);
    final Histogram puts = new ConcurrentHistogram(3);

    private final int writePercent;
    private final ByteBuffer content;
    private final Metadata metadata = Metadata.of(Map.of("Content-Type", "application/octet-stream"));
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    FixedRateLoad(int writePercent, int objectBytes) {
        this.writePercent = writePercent;
        this.content = ByteBuffer.allocate(objectBytes);
        new SplittableRandom(1).nextBytes(content.array());
    }

    void cancel() {
        failure.compareAndSet(null, new CancellationException());
    }

    /** Returns the number of requests. */
    long run(IndexDb store, long perSecond, long requests) throws IOException {
        for (int object = 0; object < OBJECTS && failure.get() == null; object++) {
            perform(store, object, 1, true);
            perform(store, object, 1, false);
        }
        SplittableRandom random = new SplittableRandom(2);
        Semaphore inFlight = new Semaphore(MAX_IN_FLIGHT);
        long start = System.nanoTime();
        for (long request = 0; request < requests && failure.get() == null; request++) {
            long due = start + (long) (request * 1e9 / perSecond);
            while (due - System.nanoTime() > 0) {
                LockSupport.parkNanos(due - System.nanoTime());
            }
            int object = random.nextInt(OBJECTS);
            long timestamp = request + 2;
            boolean write = random.nextInt(100) < writePercent;
            inFlight.acquireUninterruptibly();
            Thread.startVirtualThread(() -> {
                perform(store, object, timestamp, write);
                (write ? puts : gets).recordValue(System.nanoTime() - due);
                inFlight.release();
            });
        }
        inFlight.acquireUninterruptibly(MAX_IN_FLIGHT);
        return switch (failure.get()) {
            case null -> requests;
            case IOException thrown -> throw thrown;
            case Exception thrown -> throw (RuntimeException) thrown;
        };
    }

    private void perform(IndexDb store, int object, long timestamp, boolean write) {
        ObjectKey key = new ObjectKey(new SplittableRandom(object).nextLong(), object, 0);
        try {
            if (write) {
                store.put(key, timestamp, metadata, content.duplicate());
            } else {
                try (StoredObject stored = store.openObject(key).orElseThrow()) {
                    stored.stream().transferTo(OutputStream.nullOutputStream());
                }
            }
        } catch (IOException | RuntimeException thrown) {
            failure.compareAndSet(null, thrown);
        }
    }
}
