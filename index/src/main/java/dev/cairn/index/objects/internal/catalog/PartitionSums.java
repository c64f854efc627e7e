package dev.cairn.index.objects.internal.catalog;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.index.internal.table.FrozenPage;
import dev.cairn.index.internal.table.PagePool;
import dev.cairn.index.internal.table.TablePage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The number of items and the two digests of each ring partition, in a hash table off the heap. It is not safe for many
 * threads.
 *
 * <pre>
 * 0           4            8             16             24
 * +-----------+------------+-------------+--------------+----------------------+
 * | partition | item count | listing sum | sum of state | revision, and UNSURE |
 * +-----------+------------+-------------+--------------+----------------------+
 * </pre>
 *
 * An entry is free while its revision is zero.
 */
public final class PartitionSums {
    public static final int PAGE_BYTES = 8 * 1024;

    private static final int COUNT = 4;
    private static final int LISTED = 8;
    private static final int STATE = 16;
    private static final int REVISION = 24;
    private static final int ENTRY_BYTES = 32;
    private static final int PAGE_ENTRIES = PAGE_BYTES / ENTRY_BYTES;

    /** Marks sums that are wrong until they are corrected, since what a lost record once added is unknown. */
    private static final long UNSURE = 1;

    private static final long NEXT_REVISION = 2;

    private final PagePool pool;
    private TablePage[] pages;
    private int usedEntries;

    /** A partition's digests at one moment. The revision changes whenever one of its items does. */
    record Sums(long listed, long state, long revision) {
        boolean areSure() {
            return (revision & UNSURE) == 0;
        }
    }

    PartitionSums(PagePool pool) {
        this(pool, List.of(pool.allocate(PAGE_BYTES)));
    }

    /** Takes over the pages of sums that were frozen. Their number is a power of two. */
    public PartitionSums(PagePool pool, List<UnsafeBuffer> frozen) {
        this.pool = pool;
        this.pages = frozen.stream().map(TablePage::new).toArray(TablePage[]::new);
        for (int entry = 0; entry < capacity(); entry++) {
            usedEntries += isUsed(entry) ? 1 : 0;
        }
    }

    /** The pages as they are now. The caller releases each. */
    List<FrozenPage> freeze() {
        return Arrays.stream(pages).map(page -> page.freeze(pool, PAGE_BYTES)).toList();
    }

    void replace(long partition, RecordFacts before, RecordFacts after) {
        int entry = claim(partition);
        UnsafeBuffer bytes = pageOf(entry).bytes;
        int at = offsetOf(entry);
        if (before.isItem()) {
            add(bytes, at, before, -1);
        }
        if (after.isItem()) {
            add(bytes, at, after, 1);
        }
        long doubt = before.isLostItem() || after.isLostItem() ? UNSURE : 0;
        bytes.putLong(at + REVISION, (bytes.getLong(at + REVISION) + NEXT_REVISION) | doubt);
    }

    private static void add(UnsafeBuffer bytes, int at, RecordFacts record, int sign) {
        bytes.putInt(at + COUNT, bytes.getInt(at + COUNT) + sign);
        bytes.putLong(at + LISTED, bytes.getLong(at + LISTED) + sign * record.listedHash);
        bytes.putLong(at + STATE, bytes.getLong(at + STATE) + sign * record.stateHash);
    }

    Sums get(long partition) {
        int entry = find(partition);
        UnsafeBuffer bytes = pageOf(entry).bytes;
        int at = offsetOf(entry);
        return new Sums(bytes.getLong(at + LISTED), bytes.getLong(at + STATE), bytes.getLong(at + REVISION));
    }

    /** Takes sums that were worked out from the records of one revision, unless the partition has changed since. */
    void correct(long partition, Sums counted) {
        int entry = find(partition);
        if (isUsed(entry) && get(partition).revision == counted.revision) {
            TablePage page = pageOf(entry);
            page.beforeChange();
            page.bytes.putLong(offsetOf(entry) + LISTED, counted.listed);
            page.bytes.putLong(offsetOf(entry) + STATE, counted.state);
            page.bytes.putLong(offsetOf(entry) + REVISION, counted.revision & ~UNSURE);
        }
    }

    /** The partitions that have an item, in no order. */
    long[] occupied() {
        return IntStream.range(0, capacity())
                .filter(entry -> pageOf(entry).bytes.getInt(offsetOf(entry) + COUNT) != 0)
                .mapToLong(this::partitionAt)
                .toArray();
    }

    /** Finds or makes a partition's entry, and readies it for a change. */
    private int claim(long partition) {
        int entry = find(partition);
        if (!isUsed(entry) && 2 * usedEntries >= capacity()) {
            grow();
            entry = find(partition);
        }
        pageOf(entry).beforeChange();
        if (!isUsed(entry)) {
            pageOf(entry).bytes.putInt(offsetOf(entry), (int) partition);
            usedEntries++;
        }
        return entry;
    }

    /** The partition's entry, or the free one that it would get. */
    private int find(long partition) {
        int entry = (int) Hashing.mix(0, partition) & (capacity() - 1);
        while (isUsed(entry) && partitionAt(entry) != partition) {
            entry = (entry + 1) & (capacity() - 1);
        }
        return entry;
    }

    private void grow() {
        List<TablePage> fresh = new ArrayList<>();
        for (TablePage page : pages) {
            page.beforeChange();
            fresh.add(new TablePage(pool.allocate(PAGE_BYTES)));
            fresh.add(new TablePage(pool.allocate(PAGE_BYTES)));
        }
        TablePage[] old = pages;
        pages = fresh.toArray(TablePage[]::new);
        for (TablePage page : old) {
            for (int at = 0; at < PAGE_BYTES; at += ENTRY_BYTES) {
                if (page.bytes.getLong(at + REVISION) != 0) {
                    int entry = find(Integer.toUnsignedLong(page.bytes.getInt(at)));
                    pageOf(entry).bytes.putBytes(offsetOf(entry), page.bytes, at, ENTRY_BYTES);
                }
            }
            pool.recycle(page.bytes);
        }
    }

    private int capacity() {
        return pages.length * PAGE_ENTRIES;
    }

    private boolean isUsed(int entry) {
        return pageOf(entry).bytes.getLong(offsetOf(entry) + REVISION) != 0;
    }

    private long partitionAt(int entry) {
        return Integer.toUnsignedLong(pageOf(entry).bytes.getInt(offsetOf(entry)));
    }

    private TablePage pageOf(int entry) {
        return pages[entry / PAGE_ENTRIES];
    }

    private static int offsetOf(int entry) {
        return entry % PAGE_ENTRIES * ENTRY_BYTES;
    }
}
