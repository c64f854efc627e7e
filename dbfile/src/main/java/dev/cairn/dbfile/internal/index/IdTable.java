package dev.cairn.dbfile.internal.index;

import static dev.cairn.core.internal.bytes.Hashing.GOLDEN;
import static dev.cairn.dbfile.internal.format.MappedFile.U64;

import dev.cairn.core.internal.memory.TableMemory;
import dev.cairn.dbfile.internal.format.Header;
import dev.cairn.dbfile.internal.format.LookupTable;
import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.format.SparseReads;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * A hash table from ID to entry index, the same in memory and on disk. A bucket is one cache line; a full one overflows
 * into the next.
 *
 * <pre>
 * 0                 4               8     56         64
 * +-----------------+---------------+- - -+----------+
 * | entry index + 1 | fingerprint   | ... | checksum |      seven slots, filled from the left
 * +-----------------+---------------+- - -+----------+
 * </pre>
 *
 * Damage cannot cause a wrong answer: a hit is confirmed in the snapshot, and a miss by the checksum of each bucket
 * passed.
 */
final class IdTable {
    static final long ABSENT = -1;
    static final long DAMAGED = -2;
    private static final int BUCKET_BYTES = 64;

    private static final int CHECKSUM = 56;
    private static final int ENTRIES_PER_BUCKET = 4;
    private static final int INSERT_GROUP = 32;

    private final MappedFile snapshot;
    private final LookupTable lookup;
    private final long entryCount;
    private final long seed;
    private final MemorySegment buckets;
    private final long bucketCount;

    @SuppressWarnings("UnusedVariable") // Keeps the JIT from dropping the reads that stand in for a prefetch.
    private long touched;

    IdTable(SnapshotLayout layout, MemorySegment buckets) {
        Header header = layout.header();
        this.snapshot = layout.file();
        this.lookup = layout.lookup();
        this.entryCount = header.entryCount();
        this.seed = mix((long) header.checksum() << 32 | entryCount);
        this.buckets = buckets;
        this.bucketCount = buckets.byteSize() / BUCKET_BYTES;
        assert buckets.byteSize() == sizeBytes(entryCount)
                : buckets.byteSize() + " bytes of buckets for " + entryCount + " entries";
        assert entryCount < bucketCount * (CHECKSUM / Long.BYTES)
                : entryCount + " entries leave no free slot in " + bucketCount + " buckets";
    }

    static long sizeBytes(long entryCount) {
        return (entryCount / ENTRIES_PER_BUCKET + 1) * BUCKET_BYTES;
    }

    static IdTable build(SnapshotLayout layout, Arena arena) {
        IdTable table = new IdTable(layout, TableMemory.allocate(arena, sizeBytes(layout.entryCount())));
        for (long from = 0; from < table.entryCount; from += INSERT_GROUP) {
            table.insertGroup(from, Math.min(from + INSERT_GROUP, table.entryCount));
        }
        for (long bucket = 0; bucket < table.bucketCount; bucket++) {
            table.buckets.set(U64, bucket * BUCKET_BYTES + CHECKSUM, table.checksum(bucket));
        }
        return table;
    }

    MemorySegment buckets() {
        return buckets;
    }

    /** Looks up an ID, given as its three little-endian words. */
    long find(long first, long second, int third) {
        long hash = hash(first, second, third);
        long bucket = homeBucket(hash);
        for (long probes = 0; probes < bucketCount; probes++) {
            long base = bucket * BUCKET_BYTES;
            for (int at = 0; at < CHECKSUM; at += Long.BYTES) {
                long slot = buckets.get(U64, base + at);
                if (slotMatches(slot, hash, first, second, third)) {
                    return indexIn(slot);
                }
            }
            if (buckets.get(U64, base + CHECKSUM) != checksum(bucket)) {
                return DAMAGED;
            }
            if (buckets.get(U64, base + CHECKSUM - Long.BYTES) == 0) {
                return ABSENT;
            }
            bucket = nextBucket(bucket);
        }
        return DAMAGED;
    }

    /** Announces what a lookup and the reading of its entry are likely to touch. */
    void announceReads(long first, long second, int third, SparseReads reads) {
        long hash = hash(first, second, third);
        long base = homeBucket(hash) * BUCKET_BYTES;
        reads.announce(buckets, base, 2 * BUCKET_BYTES);
        for (int at = 0; at < CHECKSUM; at += Long.BYTES) {
            long slot = buckets.get(U64, base + at);
            long index = indexIn(slot);
            if ((int) (slot >>> 32) == (int) hash && index >= 0 && index < entryCount) {
                lookup.announceEntry(index, reads);
            }
        }
    }

    /** Touches all the buckets first, so that their cache misses overlap. */
    private void insertGroup(long from, long to) {
        for (long index = from; index < to; index++) {
            long row = lookup.rowOffset(index);
            long hash = hash(snapshot.i64(row), snapshot.i64(row + 8), snapshot.i32(row + 16));
            touched ^= buckets.get(U64, homeBucket(hash) * BUCKET_BYTES);
        }
        for (long index = from; index < to; index++) {
            insert(index);
        }
    }

    /** Of two entries with one ID, the first is kept. */
    private void insert(long index) {
        long row = lookup.rowOffset(index);
        long first = snapshot.i64(row);
        long second = snapshot.i64(row + 8);
        int third = snapshot.i32(row + 16);
        long hash = hash(first, second, third);
        for (long bucket = homeBucket(hash); ; bucket = nextBucket(bucket)) {
            long base = bucket * BUCKET_BYTES;
            for (int at = 0; at < CHECKSUM; at += Long.BYTES) {
                long slot = buckets.get(U64, base + at);
                if (slot == 0) {
                    buckets.set(U64, base + at, hash << 32 | (index + 1));
                    return;
                }
                if (slotMatches(slot, hash, first, second, third)) {
                    return;
                }
            }
        }
    }

    private boolean slotMatches(long slot, long hash, long first, long second, int third) {
        if ((int) (slot >>> 32) != (int) hash) {
            return false;
        }
        long index = indexIn(slot);
        if (index < 0 || index >= entryCount) {
            return false;
        }
        long row = lookup.rowOffset(index);
        return snapshot.i64(row) == first && snapshot.i64(row + 8) == second && snapshot.i32(row + 16) == third;
    }

    private static long indexIn(long slot) {
        return (slot & 0xFFFF_FFFFL) - 1;
    }

    /** The hash is seeded, so that nobody can choose file names that crowd one bucket. */
    private long hash(long first, long second, int third) {
        return mix(mix(first ^ seed) ^ second ^ Integer.toUnsignedLong(third));
    }

    private long homeBucket(long hash) {
        return Math.unsignedMultiplyHigh(hash, bucketCount);
    }

    private long nextBucket(long bucket) {
        return bucket + 1 == bucketCount ? 0 : bucket + 1;
    }

    /** The checksum includes the snapshot and the position, so that a sound bucket from elsewhere fails. */
    private long checksum(long bucket) {
        long sum = mix(seed + GOLDEN + bucket);
        for (int at = 0; at < CHECKSUM; at += Long.BYTES) {
            sum = mix(sum ^ buckets.get(U64, bucket * BUCKET_BYTES + at));
        }
        return sum;
    }

    private static long mix(long value) {
        long product = value * GOLDEN;
        return product ^ (product >>> 32);
    }
}
