package dev.cairn.index.internal.table;

import dev.cairn.core.internal.memory.TableMemory;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The memory of one store's tables. Nothing is freed before {@link #close}, so a reader is safe while a table grows. A
 * buffer does not notice that its memory has been freed, so the owner must first wait for all readers, with a
 * {@link Gate}.
 */
@SuppressWarnings("MustBeClosedChecker") // The pool owns its arena.
public final class PagePool implements AutoCloseable {
    private static final long FIRST_SLAB_BYTES = 128 * 1024;

    private final Arena arena;
    private final Map<Integer, Deque<UnsafeBuffer>> recycledBySize = new HashMap<>();
    private MemorySegment slab = MemorySegment.NULL;
    private long usedInSlab;
    private long allocatedBytes;

    /** Throws {@link IllegalStateException}, naming the flag, if Agrona cannot work in this JVM. */
    public PagePool() {
        Module agrona = UnsafeBuffer.class.getModule();
        if (!Object.class.getModule().isExported("jdk.internal.misc", agrona)) {
            throw new IllegalStateException("run Java with --add-opens java.base/jdk.internal.misc="
                    + (agrona.isNamed() ? agrona.getName() : "ALL-UNNAMED"));
        }
        arena = Arena.ofShared();
    }

    /** A page of zeros. Its size is a multiple of 64, and at most 128 KiB. */
    public UnsafeBuffer allocate(int sizeBytes) {
        UnsafeBuffer page = allocateUncleared(sizeBytes);
        page.setMemory(0, sizeBytes, (byte) 0);
        return page;
    }

    /** A page with any content, for a caller that will overwrite it. */
    public synchronized UnsafeBuffer allocateUncleared(int sizeBytes) {
        Deque<UnsafeBuffer> recycled = recycledBySize.get(sizeBytes);
        return recycled == null || recycled.isEmpty() ? cutFromSlab(sizeBytes) : recycled.pop();
    }

    /** Takes back a page for later allocations. No reader may still have it. */
    public synchronized void recycle(UnsafeBuffer page) {
        recycledBySize.computeIfAbsent(page.capacity(), _ -> new ArrayDeque<>()).push(page);
    }

    private UnsafeBuffer cutFromSlab(int sizeBytes) {
        assert sizeBytes % 64 == 0 && sizeBytes <= FIRST_SLAB_BYTES : "a page of " + sizeBytes + " bytes";
        if (slab.byteSize() - usedInSlab < sizeBytes) {
            slab = TableMemory.allocate(arena, Math.clamp(allocatedBytes, FIRST_SLAB_BYTES, TableMemory.LARGE_BYTES));
            usedInSlab = 0;
            allocatedBytes += slab.byteSize();
        }
        usedInSlab += sizeBytes;
        return new UnsafeBuffer(slab.address() + usedInSlab - sizeBytes, sizeBytes);
    }

    public synchronized long allocatedBytes() {
        return allocatedBytes;
    }

    @Override
    public void close() {
        arena.close();
    }
}
