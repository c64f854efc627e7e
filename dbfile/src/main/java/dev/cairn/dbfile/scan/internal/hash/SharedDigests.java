package dev.cairn.dbfile.scan.internal.hash;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.core.internal.memory.TableMemory;
import dev.cairn.core.internal.tree.FileStatus;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** An off-heap table of the digests of files with several names, so that each is read once. Safe for many threads. */
@SuppressWarnings("MustBeClosedChecker") // The table owns its arena.
final class SharedDigests implements AutoCloseable {
    private static final int LOCKS = 1024;
    private static final int FIRST_SLOTS = 1024;

    // A slot is these three words and the digest. No file has inode 0, so that marks an empty one.
    private static final int INODE = 0;
    private static final int DEVICE = 8;
    private static final int STATE = 16;
    private static final int DIGEST = 24;

    private final ReentrantLock[] locks = new ReentrantLock[LOCKS];
    private final int digestBytes;
    private final int slotBytes;
    private @Nullable Arena arena;
    private MemorySegment slots = MemorySegment.NULL;
    private long filled;

    SharedDigests(int digestBytes) {
        this.digestBytes = digestBytes;
        this.slotBytes = DIGEST + Math.ceilDiv(digestBytes, Long.BYTES) * Long.BYTES;
        Arrays.setAll(locks, _ -> new ReentrantLock());
    }

    /** A thread holds this lock while it reads the file, so that one with another name of it waits for the digest. */
    ReentrantLock lockOf(FileStatus file) {
        return locks[(int) Hashing.mix(file.device(), file.inode()) & (LOCKS - 1)];
    }

    /** The file's digest, or null if the file has not been read or has changed since. */
    synchronized byte @Nullable [] get(FileStatus file) {
        if (filled == 0) {
            return null;
        }
        long at = find(slots, file.inode(), file.device());
        boolean current = slots.get(JAVA_LONG, at + INODE) != 0 && slots.get(JAVA_LONG, at + STATE) == stateOf(file);
        return current ? slots.asSlice(at + DIGEST, digestBytes).toArray(JAVA_BYTE) : null;
    }

    synchronized void put(FileStatus file, byte[] digest) {
        if (4 * (filled + 1) * slotBytes > 3 * slots.byteSize()) {
            grow();
        }
        long at = find(slots, file.inode(), file.device());
        filled += slots.get(JAVA_LONG, at + INODE) == 0 ? 1 : 0;
        slots.set(JAVA_LONG, at + INODE, file.inode());
        slots.set(JAVA_LONG, at + DEVICE, file.device());
        slots.set(JAVA_LONG, at + STATE, stateOf(file));
        MemorySegment.copy(digest, 0, slots, JAVA_BYTE, at + DIGEST, digestBytes);
    }

    /** A hash that differs if the file has been changed, or its inode has been given to another file. */
    private static long stateOf(FileStatus file) {
        long state = Hashing.mix(file.changedEpochNanos(), file.sizeBytes());
        return Hashing.mix(Hashing.mix(state, file.modifiedSeconds()), file.modifiedNanos());
    }

    /** The offset of the file's slot, or of the empty one where it would go. */
    private long find(MemorySegment table, long inode, long device) {
        long mask = table.byteSize() / slotBytes - 1;
        for (long slot = Hashing.mix(device, inode) >>> 10 & mask; ; slot = (slot + 1) & mask) {
            long at = slot * slotBytes;
            long found = table.get(JAVA_LONG, at + INODE);
            if (found == 0 || (found == inode && table.get(JAVA_LONG, at + DEVICE) == device)) {
                return at;
            }
        }
    }

    private void grow() {
        Arena larger = Arena.ofShared();
        MemorySegment table =
                TableMemory.allocate(larger, Math.max((long) FIRST_SLOTS * slotBytes, 2 * slots.byteSize()));
        for (long at = 0; at < slots.byteSize(); at += slotBytes) {
            long inode = slots.get(JAVA_LONG, at + INODE);
            if (inode != 0) {
                MemorySegment.copy(slots, at, table, find(table, inode, slots.get(JAVA_LONG, at + DEVICE)), slotBytes);
            }
        }
        close();
        arena = larger;
        slots = table;
    }

    @Override
    public synchronized void close() {
        if (arena != null) {
            arena.close();
        }
    }
}
