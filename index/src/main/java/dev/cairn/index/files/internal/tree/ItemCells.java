package dev.cairn.index.files.internal.tree;

import dev.cairn.index.internal.table.PagePool;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Stores the items off the heap. Each is a cell of one cache line, and is known by the cell's number. A name of more
 * than 30 bytes continues in further cells, which use all but their last four bytes for it.
 *
 * <pre>
 * 0        4             8              16               24      28                      30     60             64
 * +--------+-------------+--------------+----------------+-------+-----------------------+------+--------------+
 * | parent | first child | sibling ring | same-name ring | slot  | name size, is dir bit | name | continuation |
 * +--------+-------------+--------------+----------------+-------+-----------------------+------+--------------+
 * </pre>
 *
 * A ring is a circular list, doubly linked so that an item can leave it in constant time. One ring joins the children
 * of a directory, and another the items that share a name. Free cells are chained through their continuation field.
 *
 * <p>What only a scan needs is in an annex on other pages, so that lookups do not carry it into the cache.
 *
 * <pre>
 * 0                  8             32
 * +------------------+-------------+
 * | first lost child | fingerprint |
 * +------------------+-------------+
 * </pre>
 */
final class ItemCells {
    /** No item. Cell 0 is never allocated, so a zeroed cell has no links. */
    static final int NONE = 0;

    static final int PARENT = 0;
    static final int FIRST_CHILD = 4;
    static final int SIBLINGS = 8;
    static final int SAME_NAME = 16;
    static final int SLOT = 24;

    /** The offset of a ring's backward link from its forward link. */
    private static final int BACK = 4;

    private static final int SIZE_AND_KIND = 28;

    private static final int NAME = 30;
    private static final int CONTINUATION = 60;
    private static final int CELL_BYTES = 64;
    private static final int FIRST_LOST_CHILD = 0;
    private static final int FINGERPRINT = 8;
    private static final int ANNEX_BYTES = FINGERPRINT + Fingerprint.BYTES;
    private static final int PAGE_SHIFT = 10;
    private static final int MAX_NAME_BYTES = 0x7FFF;

    private final PagePool pool;
    private UnsafeBuffer[] pages = new UnsafeBuffer[1];
    private UnsafeBuffer[] annexes = new UnsafeBuffer[1];
    private int used = 1;
    private int firstFree = NONE;

    ItemCells(PagePool pool) {
        this.pool = pool;
        addPage(0);
    }

    private void addPage(int number) {
        if (number == pages.length) {
            pages = Arrays.copyOf(pages, 2 * number);
            annexes = Arrays.copyOf(annexes, 2 * number);
        }
        pages[number] = pool.allocate(CELL_BYTES << PAGE_SHIFT);
        annexes[number] = pool.allocate(ANNEX_BYTES << PAGE_SHIFT);
    }

    private UnsafeBuffer page(int cell) {
        assert cell > NONE && cell < used : "cell " + cell + " is outside the allocated 1 to " + (used - 1);
        return pages[cell >>> PAGE_SHIFT];
    }

    private static int offset(int cell) {
        return (cell & ((1 << PAGE_SHIFT) - 1)) * CELL_BYTES;
    }

    private UnsafeBuffer annex(int cell) {
        return annexes[cell >>> PAGE_SHIFT];
    }

    private static int annexOffset(int cell) {
        return (cell & ((1 << PAGE_SHIFT) - 1)) * ANNEX_BYTES;
    }

    int get(int cell, int field) {
        return page(cell).getInt(offset(cell) + field);
    }

    void set(int cell, int field, int value) {
        page(cell).putInt(offset(cell) + field, value);
    }

    int firstLostChild(int cell) {
        return annex(cell).getInt(annexOffset(cell) + FIRST_LOST_CHILD);
    }

    void setFirstLostChild(int cell, int child) {
        annex(cell).putInt(annexOffset(cell) + FIRST_LOST_CHILD, child);
    }

    Fingerprint fingerprint(int cell) {
        return Fingerprint.read(annex(cell), annexOffset(cell) + FINGERPRINT);
    }

    void setFingerprint(int cell, Fingerprint fingerprint) {
        fingerprint.write(annex(cell), annexOffset(cell) + FINGERPRINT);
    }

    boolean isDirectory(int cell) {
        return (sizeAndKind(cell) & 1) != 0;
    }

    private int sizeAndKind(int cell) {
        return page(cell).getShort(offset(cell) + SIZE_AND_KIND) & 0xFFFF;
    }

    int nameSize(int cell) {
        return sizeAndKind(cell) >>> 1;
    }

    /** Returns a cell with no links and no name. */
    int allocate(boolean directory) {
        int cell = firstFree;
        if (cell != NONE) {
            firstFree = get(cell, CONTINUATION);
            page(cell).setMemory(offset(cell), CELL_BYTES, (byte) 0);
            annex(cell).setMemory(annexOffset(cell), ANNEX_BYTES, (byte) 0);
        } else {
            cell = used;
            if (offset(cell) == 0) {
                addPage(cell >>> PAGE_SHIFT);
            }
            used = Math.incrementExact(used);
        }
        page(cell).putShort(offset(cell) + SIZE_AND_KIND, (short) (directory ? 1 : 0));
        return cell;
    }

    /** Frees a cell and those in which its name continues. */
    void free(int first) {
        for (int cell = first, more; cell != NONE; cell = more) {
            more = get(cell, CONTINUATION);
            set(cell, CONTINUATION, firstFree);
            firstFree = cell;
        }
    }

    void setName(int item, byte[] name) {
        if (name.length > MAX_NAME_BYTES) {
            throw new IllegalArgumentException("a name of " + name.length + " bytes");
        }
        free(get(item, CONTINUATION));
        page(item).putShort(offset(item) + SIZE_AND_KIND, (short) (name.length << 1 | (sizeAndKind(item) & 1)));
        for (int cell = item, start = NAME, done = 0; cell != NONE; cell = get(cell, CONTINUATION), start = 0) {
            int count = Math.min(name.length - done, CONTINUATION - start);
            page(cell).putBytes(offset(cell) + start, name, done, count);
            done += count;
            set(cell, CONTINUATION, done < name.length ? allocate(false) : NONE);
        }
    }

    void copyName(int item, byte[] into, int at) {
        int size = nameSize(item);
        assert at >= 0 && at + size <= into.length : "a name of " + size + " bytes at " + at + " of " + into.length;
        for (int cell = item, start = NAME, done = 0; done < size; cell = get(cell, CONTINUATION), start = 0) {
            int count = Math.min(size - done, CONTINUATION - start);
            page(cell).getBytes(offset(cell) + start, into, at + done, count);
            done += count;
        }
    }

    byte[] name(int item) {
        byte[] name = new byte[nameSize(item)];
        copyName(item, name, 0);
        return name;
    }

    /** Puts an item last in the ring that starts at {@code first}, or in a new ring if that is {@link #NONE}. */
    void link(int ring, int item, int first) {
        assert item != first : "item " + item + " is already first in ring " + ring;
        assert first == NONE || isLinkedBothWays(ring, first) : describeLinks(ring, first);
        int next = first == NONE ? item : first;
        int previous = first == NONE ? item : get(first, ring + BACK);
        set(item, ring, next);
        set(item, ring + BACK, previous);
        set(previous, ring, item);
        set(next, ring + BACK, item);
    }

    /** Takes an item out of its ring, and returns the one after it, or {@link #NONE} if it was alone. */
    int unlink(int ring, int item) {
        assert isLinkedBothWays(ring, item) : describeLinks(ring, item);
        int next = get(item, ring);
        int previous = get(item, ring + BACK);
        set(previous, ring, next);
        set(next, ring + BACK, previous);
        return next == item ? NONE : next;
    }

    void forEachInRing(int ring, int first, IntConsumer action) {
        for (int item = first; item != NONE; item = get(item, ring) == first ? NONE : get(item, ring)) {
            action.accept(item);
        }
    }

    int last(int ring, int first) {
        return get(first, ring + BACK);
    }

    private boolean isLinkedBothWays(int ring, int item) {
        return get(get(item, ring), ring + BACK) == item && get(get(item, ring + BACK), ring) == item;
    }

    private String describeLinks(int ring, int item) {
        return "in ring " + ring + ", the neighbours " + get(item, ring + BACK) + " and " + get(item, ring)
                + " of item " + item + " do not both link back to it";
    }
}
