package dev.cairn.dbfile.scan.internal.walk;

import dev.cairn.dbfile.scan.internal.threads.StoppedException;
import dev.cairn.dbfile.scan.internal.threads.Ticker;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that remains of a walk, in the order of the snapshot. A finished visit is replaced by its results and the visits
 * that it found, so the order holds however threads interleave. The thread that writes the snapshot takes results from
 * the front, and threads claim the visits nearest to the front. Unlike in {@code OrderedWork}, the tasks are not known
 * in advance, and the calling thread does some itself.
 *
 * <p>To bound memory, no visit is handed out while too many bytes of results wait for the writer. A few items at the
 * very front are exempt. Otherwise results from further on could fill the allowance, and leave one thread to walk a
 * huge subtree alone.
 */
final class WalkQueue {
    private static final int MAX_WAITING_BYTES = 4 << 20;
    private static final int MAX_ITEMS_AHEAD = 512;

    static final class Node {
        private WalkItem item;
        private @Nullable Node next;
        private boolean claimed;

        private Node(WalkItem item, @Nullable Node next) {
            this.item = item;
            this.next = next;
        }

        WalkItem.Visit visit() {
            return (WalkItem.Visit) item;
        }
    }

    private final int exemptItems;
    private @Nullable Node head;
    private long waitingBytes;
    private boolean stopped;

    WalkQueue(WalkItem.Visit first, int threads) {
        this.head = new Node(first, null);
        this.exemptItems = 4 * threads;
    }

    /** For a helper: waits for a visit, or returns null once the walk has stopped. */
    synchronized @Nullable Node claim() {
        while (!stopped) {
            Node node = tryClaim();
            if (node != null) {
                return node;
            }
            sleep(0);
        }
        return null;
    }

    /** For the writer: takes the results at the front if there are any, or else a visit, or else waits a moment. */
    synchronized @Nullable Node drainOrClaim(List<WalkItem> results) {
        while (head != null && !(head.item instanceof WalkItem.Visit)) {
            Node taken = head;
            results.add(taken.item);
            waitingBytes -= encodedBytes(taken.item);
            head = taken.next;
            // Unlinked, because a dead node in the collector's old generation would keep all later nodes alive.
            taken.next = null;
        }
        if (!results.isEmpty()) {
            notifyAll();
            return null;
        }
        Node node = tryClaim();
        if (node == null && head != null && !stopped) {
            sleep(Ticker.TICK_MILLIS);
        }
        return node;
    }

    private @Nullable Node tryClaim() {
        int reach = exemptItems + (waitingBytes < MAX_WAITING_BYTES ? MAX_ITEMS_AHEAD : 0);
        for (Node node = head; node != null && reach > 0; node = node.next, reach--) {
            if (!node.claimed && node.item instanceof WalkItem.Visit) {
                node.claimed = true;
                return node;
            }
        }
        return null;
    }

    /** Puts one or more items in the place of a claimed visit. */
    synchronized void complete(Node node, List<WalkItem> items) {
        for (int i = items.size() - 1; i >= 0; i--) {
            WalkItem item = items.get(i);
            waitingBytes += encodedBytes(item);
            if (i > 0) {
                node.next = new Node(item, node.next);
            } else {
                node.item = item;
                node.claimed = false;
            }
        }
        notifyAll();
    }

    synchronized boolean isEmpty() {
        return head == null;
    }

    synchronized void stop() {
        stopped = true;
        notifyAll();
    }

    private static int encodedBytes(WalkItem item) {
        return item instanceof WalkItem.Entries entries
                ? entries.batch().bytes().length + entries.rows().encodedBytes()
                : 0;
    }

    @SuppressWarnings("WaitNotInLoop") // Both callers check the queue again afterwards.
    private void sleep(long millis) {
        try {
            wait(millis);
        } catch (InterruptedException interrupt) {
            throw StoppedException.afterInterrupt();
        }
    }
}
