package dev.cairn.index.internal.table;

import java.util.Arrays;
import java.util.concurrent.locks.StampedLock;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A set of pairs of a 64-bit hash and a value that is not zero. Keys are kept elsewhere, so a caller confirms what it
 * finds. Safe for many threads. Writers take turns; a reader writes nothing, and waits only while pairs move, in a split
 * or a removal.
 *
 * <p>The hash's top bits choose a page, and bits 8 to 19 the slot at which linear probing starts; hashes that differ only
 * in their low byte are neighbours. A full page splits in two, so the table grows in steps of microseconds.
 */
public final class SlotTable {
    public static final long ABSENT = 0;

    private static final int SLOT_BYTES = 16;
    private static final int VALUE = 8;
    private static final int SLOTS = 4096;
    private static final int MAX_FILLED = SLOTS * 4 / 5;
    private static final int MAX_DEPTH = 26;
    private static final long[] NONE = {};

    /** Held for writing only while pairs move. */
    private final StampedLock lock = new StampedLock();

    private final PagePool pool;

    /** Indexed by the top bits of the hash. A page that has split less often than others is there several times. */
    private Page[] pages = {};

    private static final class Page {
        final UnsafeBuffer slots;
        int depth;
        int filled;

        Page(UnsafeBuffer slots, int depth) {
            this.slots = slots;
            this.depth = depth;
        }

        long hash(int slot) {
            return slots.getLong(slot * SLOT_BYTES);
        }

        long value(int slot) {
            return slots.getLongAcquire(slot * SLOT_BYTES + VALUE);
        }

        /** The value goes last, so that whoever sees it sees its hash too. */
        void set(int slot, long hash, long value) {
            slots.putLong(slot * SLOT_BYTES, hash);
            slots.putLongRelease(slot * SLOT_BYTES + VALUE, value);
        }

        void add(long hash, long value) {
            assert value != ABSENT : "a value of zero would read as an empty slot";
            assert filled < MAX_FILLED : "a probe ends only at an empty slot, and " + filled + " are filled";
            int slot = home(hash);
            while (value(slot) != ABSENT) {
                slot = next(slot);
            }
            set(slot, hash, value);
            filled++;
        }
    }

    public SlotTable(PagePool pool) {
        this.pool = pool;
    }

    /** Some value with this hash, or {@link #ABSENT}. */
    public long first(long hash) {
        long stamp = lock.tryOptimisticRead();
        long value = probe(hash);
        if (lock.validate(stamp)) {
            return value;
        }
        stamp = lock.readLock();
        try {
            return probe(hash);
        } finally {
            lock.unlockRead(stamp);
        }
    }

    /**
     * Brings the slot at which a probe would begin into the processor's cache. It does not branch on what is there, so
     * several calls overlap. It takes no lock, so only the table's one writer may call it.
     */
    public long touch(long hash) {
        return pages.length == 0 ? 0 : pageOf(hash).value(home(hash));
    }

    /** Runs without the lock, so it must end and stay within bounds whatever a writer is doing to the page. */
    private long probe(long hash) {
        Page[] known = pages;
        Page page = known.length == 0 ? null : known[pageNumber(hash, known.length)];
        for (int slot = home(hash), probes = 0; page != null && probes < SLOTS; slot = next(slot), probes++) {
            long value = page.value(slot);
            if (value == ABSENT || page.hash(slot) == hash) {
                return value;
            }
        }
        return ABSENT;
    }

    /** Every value whose hash is this one, or with {@code anyLowByte} differs from it only there. */
    public long[] all(long hash, boolean anyLowByte) {
        long stamp = lock.readLock();
        try {
            long[] values = NONE;
            if (pages.length > 0) {
                Page page = pageOf(hash);
                for (int slot = home(hash); page.value(slot) != ABSENT; slot = next(slot)) {
                    if ((page.hash(slot) ^ hash) >>> (anyLowByte ? 8 : 0) == 0) {
                        values = Arrays.copyOf(values, values.length + 1);
                        values[values.length - 1] = page.value(slot);
                    }
                }
            }
            return values;
        } finally {
            lock.unlockRead(stamp);
        }
    }

    public boolean contains(long hash, long value) {
        long first = first(hash);
        if (first == value || first == ABSENT) {
            return first == value;
        }
        for (long other : all(hash, false)) {
            if (other == value) {
                return true;
            }
        }
        return false;
    }

    public synchronized void add(long hash, long value) {
        while (pages.length == 0 || pageOf(hash).filled == MAX_FILLED) {
            grow(hash);
        }
        pageOf(hash).add(hash, value);
    }

    private void grow(long hash) {
        if (pages.length > 0 && pageOf(hash).depth == MAX_DEPTH) {
            throw new IllegalStateException("too many hashes are like " + hash);
        }
        UnsafeBuffer fresh = pool.allocate(SLOTS * SLOT_BYTES);
        // The first write to fresh memory can take milliseconds, which readers must not wait for.
        fresh.setMemory(0, fresh.capacity(), (byte) 0);
        long stamp = lock.writeLock();
        try {
            if (pages.length == 0) {
                pages = new Page[] {new Page(fresh, 0)};
            } else {
                split(hash, fresh);
            }
        } finally {
            lock.unlockWrite(stamp);
        }
    }

    /** The pair must be there. */
    public synchronized void replace(long hash, long value, long newValue) {
        assert newValue != ABSENT : "a value of zero would read as an empty slot";
        Page page = pageOf(hash);
        page.set(slotOf(page, hash, value), hash, newValue);
    }

    /** The pair must be there. Those that probed past it move back, so no marker is left. */
    public synchronized void remove(long hash, long value) {
        long stamp = lock.writeLock();
        try {
            Page page = pageOf(hash);
            int gap = slotOf(page, hash, value);
            for (int slot = next(gap); page.value(slot) != ABSENT; slot = next(slot)) {
                if (distance(home(page.hash(slot)), slot) >= distance(gap, slot)) {
                    page.set(gap, page.hash(slot), page.value(slot));
                    gap = slot;
                }
            }
            page.set(gap, 0, ABSENT);
            page.filled--;
        } finally {
            lock.unlockWrite(stamp);
        }
    }

    private static int slotOf(Page page, long hash, long value) {
        for (int slot = home(hash); page.value(slot) != ABSENT; slot = next(slot)) {
            if (page.hash(slot) == hash && page.value(slot) == value) {
                return slot;
            }
        }
        throw new IllegalArgumentException("no value " + value + " has the hash " + hash);
    }

    private void split(long hash, UnsafeBuffer fresh) {
        Page low = pageOf(hash);
        assert Integer.bitCount(pages.length) == 1 && pages.length >= 1 << low.depth
                : pages.length + " entries cannot tell pages of depth " + low.depth + " apart";
        Page high = new Page(fresh, low.depth + 1);
        if (pages.length == 1 << low.depth) {
            Page[] doubled = new Page[2 * pages.length];
            Arrays.setAll(doubled, number -> pages[number / 2]);
            pages = doubled;
        }
        int half = pages.length >>> high.depth;
        int start = pageNumber(hash, pages.length) & -(2 * half);
        Arrays.fill(pages, start + half, start + 2 * half, high);
        low.depth++;

        // Starting after an empty slot, each pair goes back no further than slots that are already settled.
        int empty = 0;
        while (low.value(empty) != ABSENT) {
            empty++;
        }
        for (int slot = next(empty); slot != empty; slot = next(slot)) {
            long movedHash = low.hash(slot);
            long value = low.value(slot);
            if (value != ABSENT) {
                low.set(slot, 0, ABSENT);
                low.filled--;
                pageOf(movedHash).add(movedHash, value);
            }
        }
    }

    private Page pageOf(long hash) {
        return pages[pageNumber(hash, pages.length)];
    }

    private static int pageNumber(long hash, int pageCount) {
        return (int) (((hash >>> 32) * pageCount) >>> 32);
    }

    private static int home(long hash) {
        return (int) (hash >>> 8) & (SLOTS - 1);
    }

    private static int next(int slot) {
        return (slot + 1) & (SLOTS - 1);
    }

    private static int distance(int from, int to) {
        return (to - from) & (SLOTS - 1);
    }
}
