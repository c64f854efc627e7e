package dev.cairn.dbfile.internal.content;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.cairn.core.internal.memory.TableMemory;
import dev.cairn.dbfile.internal.format.HashTable;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;

/**
 * The distinct contents, by digest and size, of one snapshot's files, off the heap. Many threads may add to it at once,
 * and after that many may search it.
 *
 * <p>It is a hash table with linear probing. A slot names the row of one file that has the content, so a content takes
 * one slot however many files have it. A slot of zeros is free.
 *
 * <pre>
 * 63                     31        0
 * +----------------------+---------+
 * | low half of the hash | row + 1 |
 * +----------------------+---------+
 * </pre>
 *
 * <p>Nearly every read here misses the processor's cache. So a batch first makes one kind of read for all its files, in
 * a loop so short that the misses overlap.
 */
@SuppressWarnings("MustBeClosedChecker") // The set owns its arena.
final class ContentSet implements AutoCloseable {
    private static final VarHandle SLOT = JAVA_LONG.varHandle();
    private static final long FREE = 0;
    private static final long NO_ROW = -1;

    private final Arena arena = Arena.ofShared();
    private final HashTable table;
    private final long slotCount;
    private final MemorySegment slots;

    /** Each file's size, by row. Reading a size from the snapshot would take two more cache misses. */
    private final MemorySegment sizesBytes;

    /** Takes 20 bytes for each row of the table. */
    ContentSet(HashTable table) {
        this.table = table;
        this.slotCount = table.rowCount() + table.rowCount() / 2 + 1;
        MemorySegment memory = TableMemory.allocate(arena, (slotCount + table.rowCount()) * Long.BYTES);
        this.slots = memory.asSlice(0, slotCount * Long.BYTES);
        this.sizesBytes = memory.asSlice(slots.byteSize());
    }

    /** Adds files of the table that the set was made for. */
    void addAll(ContentBatch files) {
        for (int file = 0; file < files.count; file++) {
            sizesBytes.setAtIndex(JAVA_LONG, files.rows[file], files.sizesBytes[file]);
        }
        long[] homeSlots = readHomeSlots(files);
        DigestArray stored = new DigestArray(table, files.count);
        for (int file = 0; file < files.count; file++) {
            add(files, file, homeSlots[file], stored);
        }
    }

    private void add(ContentBatch files, int file, long homeSlot, DigestArray stored) {
        long hash = files.hashes[file];
        long filled = hash << Integer.SIZE | (files.rows[file] + 1);
        long at = home(hash);
        for (long slot = homeSlot; ; at = after(at), slot = slot(at)) {
            // A slot never changes once it is filled, so only one that looked free may be out of date.
            if (slot == FREE) {
                slot = (long) SLOT.compareAndExchange(slots, at * Long.BYTES, FREE, filled);
            }
            if (slot == FREE || holds(slot, files, file, stored)) {
                return;
            }
        }
    }

    /** Whether the set has each file's content. The files may be of any snapshot with the same algorithm. */
    boolean[] containsEach(ContentBatch files) {
        long[] rows = likelyRows(files);
        long[] storedSizes = readSizes(rows);
        DigestArray stored = new DigestArray(table, files.count);
        stored.loadAll(rows);
        boolean[] contained = new boolean[files.count];
        for (int file = 0; file < files.count; file++) {
            if (rows[file] != NO_ROW) {
                boolean confirmed = storedSizes[file] == files.sizesBytes[file] && stored.matches(file, files.digests);
                contained[file] = confirmed || contains(files, file, stored);
            }
        }
        return contained;
    }

    private long[] readSizes(long[] rows) {
        long[] sizes = new long[rows.length];
        for (int file = 0; file < rows.length; file++) {
            if (rows[file] != NO_ROW) {
                sizes[file] = sizesBytes.getAtIndex(JAVA_LONG, rows[file]);
            }
        }
        return sizes;
    }

    /** For each file, the row in the first slot with its half of the hash, which nearly always has its content. */
    private long[] likelyRows(ContentBatch files) {
        long[] homeSlots = readHomeSlots(files);
        long[] rows = new long[files.count];
        for (int file = 0; file < files.count; file++) {
            long hash = files.hashes[file];
            long slot = homeSlots[file];
            for (long at = home(hash); slot != FREE && !hasHash(slot, hash); slot = slot(at)) {
                at = after(at);
            }
            rows[file] = slot == FREE ? NO_ROW : rowIn(slot);
        }
        return rows;
    }

    private boolean contains(ContentBatch files, int file, DigestArray stored) {
        for (long at = home(files.hashes[file]); slot(at) != FREE; at = after(at)) {
            if (holds(slot(at), files, file, stored)) {
                return true;
            }
        }
        return false;
    }

    private long[] readHomeSlots(ContentBatch files) {
        long[] homeSlots = new long[files.count];
        for (int file = 0; file < files.count; file++) {
            homeSlots[file] = slot(home(files.hashes[file]));
        }
        return homeSlots;
    }

    /** Whether a filled slot has a file's content. It may overwrite the file's place in {@code stored}. */
    private boolean holds(long slot, ContentBatch files, int file, DigestArray stored) {
        if (!hasHash(slot, files.hashes[file])
                || sizesBytes.getAtIndex(JAVA_LONG, rowIn(slot)) != files.sizesBytes[file]) {
            return false;
        }
        stored.load(file, rowIn(slot));
        return stored.matches(file, files.digests);
    }

    /** The most filled slots side by side, which shows how evenly the contents are spread. */
    long longestRun() {
        long longest = 0;
        for (long at = 0, run = 0; at < slotCount; at++) {
            run = slot(at) == FREE ? 0 : run + 1;
            longest = Math.max(longest, run);
        }
        return longest;
    }

    /** The read acquires, so that a thread that sees a row in a slot sees that row's size too. */
    private long slot(long at) {
        return (long) SLOT.getAcquire(slots, at * Long.BYTES);
    }

    private long home(long hash) {
        return Math.unsignedMultiplyHigh(hash, slotCount);
    }

    private long after(long at) {
        return at + 1 == slotCount ? 0 : at + 1;
    }

    private static boolean hasHash(long slot, long hash) {
        return (int) (slot >>> Integer.SIZE) == (int) hash;
    }

    private static long rowIn(long slot) {
        return Integer.toUnsignedLong((int) slot) - 1;
    }

    @Override
    public void close() {
        arena.close();
    }
}
