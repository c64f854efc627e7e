package dev.cairn.index.internal.log;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;

/**
 * Lets all the appends that arrive during one sync share the next. The syncing has a thread of its own, so that a
 * virtual thread only parks and never holds up its carrier. Each caller waits for its append, which bounds the queue.
 */
final class GroupCommit implements AutoCloseable {
    private static final int MAX_GROUP_BYTES = 4 << 20;

    private final BlockingQueue<Request> queue = new LinkedBlockingQueue<>();
    private final Writer writer;
    private final Thread thread;
    private volatile boolean closing;

    interface Writer {
        /** Makes the batches durable, one after another, and returns the location of the first. */
        long write(List<RecordBatch> batches) throws IOException;
    }

    /** The caller may reuse its batch as soon as the location is known, so the request has its own copy of the size. */
    private record Request(RecordBatch batch, int sizeBytes, CompletableFuture<Long> location) {}

    GroupCommit(Writer writer) {
        this.writer = writer;
        this.thread = Thread.ofPlatform().name("cairn-log").daemon().start(this::serve);
    }

    /** An interrupt does not end the wait, since the record may already be on the disk. */
    long append(RecordBatch batch) throws IOException {
        Request request = new Request(batch, batch.sizeBytes(), new CompletableFuture<>());
        queue.add(request);
        LockSupport.unpark(thread);
        try {
            return request.location.join();
        } catch (CompletionException failed) {
            Throwable cause = failed.getCause();
            throw new IOException(cause == null ? null : cause.getMessage(), cause);
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // Only the size of the next group depends on it.
    private void serve() {
        List<Request> group = new ArrayList<>();
        while (!closing || !queue.isEmpty()) {
            long bytes = 0;
            for (Request next; bytes < MAX_GROUP_BYTES && (next = queue.poll()) != null; ) {
                group.add(next);
                bytes += next.sizeBytes;
            }
            if (group.isEmpty()) {
                LockSupport.park(this);
            } else {
                commit(group);
                group.clear();
                // The callers that were just woken often append again at once. Yielding lets them join the next group.
                Thread.yield();
            }
        }
    }

    private void commit(List<Request> group) {
        try {
            long location = writer.write(group.stream().map(Request::batch).toList());
            for (Request request : group) {
                request.location.complete(location);
                location += request.sizeBytes;
            }
        } catch (Throwable failure) {
            group.forEach(request -> request.location.completeExceptionally(failure));
        }
    }

    /** No append may be under way. */
    @Override
    public void close() {
        closing = true;
        LockSupport.unpark(thread);
    }
}
