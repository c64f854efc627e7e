package dev.cairn.index.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.StampedLock;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A set of pairs of a 64-bit hash and a value that is not zero. Keys are kept elsewhere, so a caller confirms what it
 * finds. Safe for many threads. Writers take turns; a reader writes nothing, and waits only while pairs move, in a
 * split or a removal.
 *
 * <p>The hash's top bits choose a page, and bits 8 to 19 the slot at which linear probing starts; hashes that differ
 * only in their low byte are neighbours. A full page splits in two, so the table grows in steps of microseconds.
 */
public final class SlotTable {
    public static final long ABSENT = 0;
    public static final int PAGE_BYTES = 64 * 1024;

    private static final int SLOT_BYTES = 16;
    private static final int VALUE = 8;
    private static final int SLOTS = PAGE_BYTES / SLOT_BYTES;
    private static final int MAX_FILLED = SLOTS * 4 / 5;
    private static final int MAX_DEPTH = 26;
    private static final long[] NONE = {};

    /** Held for writing only while pairs move. */
    private final StampedLock lock = new StampedLock();

    private final PagePool pool;

    /** Indexed by the top bits of the hash. A page that has split less often than others is there several times. */
    private Page[] pages = {};

    /** All of a page but its bytes: how many of the top bits its hashes share, and how many pairs it has. */
    public record PageShape(int depth, int filled) {}

    public record FrozenSlots(PageShape shape, FrozenPage slots) {}

    private static final class Page extends TablePage {
        int depth;
        int filled;

        Page(UnsafeBuffer slots, int depth) {
            super(slots);
            this.depth = depth;
        }

        long hash(int slot) {
            return bytes.getLong(slot * SLOT_BYTES);
        }

        long value(int slot) {
            return bytes.getLongAcquire(slot * SLOT_BYTES + VALUE);
        }

        /** The value is written last, so that a reader that sees the value also sees its hash. */
        void set(int slot, long hash, long value) {
            beforeChange();
            bytes.putLong(slot * SLOT_BYTES, hash);
            bytes.putLongRelease(slot * SLOT_BYTES + VALUE, value);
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

        long[] all(long hash, boolean anyLowByte) {
            long[] values = NONE;
            for (int slot = home(hash); value(slot) != ABSENT; slot = next(slot)) {
                if ((hash(slot) ^ hash) >>> (anyLowByte ? 8 : 0) == 0) {
                    values = Arrays.copyOf(values, values.length + 1);
                    values[values.length - 1] = value(slot);
                }
            }
            return values;
        }
    }

    public SlotTable(PagePool pool) {
        this.pool = pool;
    }

    /** A table with the pages of one that was frozen, whose shapes must {@linkplain #fitTogether fit together}. */
    public SlotTable(PagePool pool, List<PageShape> shapes, List<UnsafeBuffer> slots) {
        this.pool = pool;
        int depth = 0;
        for (PageShape shape : shapes) {
            depth = Math.max(depth, shape.depth);
        }
        pages = new Page[shapes.isEmpty() ? 0 : 1 << depth];
        for (int i = 0, at = 0; i < shapes.size(); i++) {
            Page page = new Page(slots.get(i), shapes.get(i).depth);
            page.filled = shapes.get(i).filled;
            int entries = pages.length >>> page.depth;
            Arrays.fill(pages, at, at + entries, page);
            at += entries;
        }
    }

    /** The pages as they are now, in the order of their hashes. The caller releases each. */
    public synchronized List<FrozenSlots> freeze() {
        List<FrozenSlots> frozen = new ArrayList<>();
        for (int at = 0; at < pages.length; at += pages.length >>> pages[at].depth) {
            Page page = pages[at];
            frozen.add(new FrozenSlots(new PageShape(page.depth, page.filled), page.freeze(pool, PAGE_BYTES)));
        }
        return frozen;
    }

    /** Whether some pages cover every hash exactly once, as those of a table do. */
    public static boolean fitTogether(List<PageShape> shapes) {
        long start = 0;
        for (PageShape shape : shapes) {
            if (shape.depth > MAX_DEPTH || shape.filled > MAX_FILLED || start % span(shape) != 0) {
                return false;
            }
            start += span(shape);
        }
        return shapes.isEmpty() || start == 1L << Integer.SIZE;
    }

    /** Which of the pages of a frozen table has a hash. */
    public static int indexOfPage(List<PageShape> shapes, long hash) {
        int index = 0;
        for (long end = span(shapes.getFirst()); end <= hash >>> Integer.SIZE; end += span(shapes.get(index))) {
            index++;
        }
        return index;
    }

    /** Every value with this hash in one page of a frozen table. */
    public static long[] allIn(UnsafeBuffer slots, long hash) {
        return new Page(slots, 0).all(hash, false);
    }

    /** How many values of a hash's top half fall to a page. */
    private static long span(PageShape shape) {
        return 1L << (Integer.SIZE - shape.depth);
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

    /** Prefetches a probe's first slot without a branch, so that several calls overlap. The result means nothing. */
    public long touch(long hash) {
        Page page = pageWithoutLock(hash);
        return page == null ? 0 : page.hash(home(hash));
    }

    private @Nullable Page pageWithoutLock(long hash) {
        Page[] known = pages;
        return known.length == 0 ? null : known[pageNumber(hash, known.length)];
    }

    /** Runs without the lock, so it must end and stay within bounds whatever a writer is doing to the page. */
    private long probe(long hash) {
        Page page = pageWithoutLock(hash);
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
            return pages.length == 0 ? NONE : pageOf(hash).all(hash, anyLowByte);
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
        // Clearing a page or copying a frozen one can take milliseconds, so it is done before readers are locked out.
        UnsafeBuffer fresh = pool.allocate(PAGE_BYTES);
        if (pages.length > 0) {
            pageOf(hash).beforeChange();
        }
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

    /** Changes the value of a pair, which must be there. */
    public synchronized void replace(long hash, long value, long newValue) {
        assert newValue != ABSENT : "a value of zero would read as an empty slot";
        Page page = pageOf(hash);
        page.set(slotOf(page, hash, value), hash, newValue);
    }

    /** Removes a pair, which must be there. The pairs that had probed past it move back, so no marker is left. */
    public synchronized void remove(long hash, long value) {
        Page page = pageOf(hash);
        page.beforeChange();
        long stamp = lock.writeLock();
        try {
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

        // The pairs are added again in order, starting after an empty slot. Each then lands in its own slot or in one
        // that has been dealt with, so none is moved twice.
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
