package dev.cairn.index.files;

import dev.cairn.index.internal.table.PagePool;
import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The entries that one scan found on the disk and not in the index, kept off the heap until the walk has ended and all
 * that has vanished is known. They are numbered from 1 in the order of the walk, so a directory comes before its
 * children.
 */
final class Arrivals {
    /** The facts about an arrival that are an int. Each begins as {@link ItemCells#NONE}. */
    enum Field {
        /** The arrival that it is in, if its directory is one too. */
        PARENT_ARRIVAL,
        /** The item that it is in, if its directory is no arrival. */
        PARENT_ITEM,
        /** The lost item whose ID it gets. */
        PREDECESSOR,
        /** For a directory, the lost one whose children are expected in it. That may have another name. */
        FORMER_FOLDER,
        /** Its own item, once it is in the tree. */
        ITEM,
        /** For a directory, the lost one from which most of its children seem to have been copied. */
        LIKELY_FOLDER,
        /** By how many children the likely folder leads all others together. */
        LEAD
    }

    enum Flag {
        DIRECTORY,
        /** A directory whose children are arrivals too. */
        LISTED,
        /** A directory that could not be listed, or that holds another database. It may not be deleted. */
        PROTECTED,
        /** It is a mount point or lies below one that has arrived, so it was never put here, and may not be deleted. */
        MOUNTED,
        /** A file with more than one name, or a directory that holds one. */
        HAS_HARD_LINKS,
        /** It stands below what the scan was asked to look at, and was listed only in search of lost items. */
        OUT_OF_SCOPE,
        /** Its time of modification was not set afterwards, so it is no copy, whatever it has in common with another. */
        WRITTEN_HERE,
        /** It might be a lost item, and nothing shows that it is. */
        AMBIGUOUS,
        /** It was known by evidence that a copy would give too. */
        COPY,
        /** It has taken the place of an item that was present until this scan, and so is no change. */
        STAYS,
        /** It is an item from elsewhere or may be one, or it leads to something that must not be deleted. */
        WANTED
    }

    private static final int FLAGS = Field.values().length * Integer.BYTES;
    private static final int NAME_PAGE = FLAGS + Integer.BYTES;
    private static final int NAME_OFFSET = NAME_PAGE + Integer.BYTES;
    private static final int NAME_SIZE = NAME_OFFSET + Character.BYTES;
    private static final int CHANGED = NAME_SIZE + Character.BYTES;
    private static final int FINGERPRINT = CHANGED + Long.BYTES;
    private static final int RECORD_BYTES = FINGERPRINT + Fingerprint.BYTES;
    private static final int RECORDS_PER_PAGE = 1024;
    private static final int NAME_PAGE_BYTES = Character.MAX_VALUE + 1;

    private final PagePool pool;
    private final List<UnsafeBuffer> records = new ArrayList<>();
    private final List<UnsafeBuffer> names = new ArrayList<>();
    private int usedNameBytes = NAME_PAGE_BYTES;
    private int count;

    Arrivals(PagePool pool) {
        this.pool = pool;
    }

    /** The number of arrivals, which is also that of the last. */
    int count() {
        return count;
    }

    int add(byte[] name, boolean directory, Fingerprint fingerprint, long changedEpochNanos) {
        count = Math.incrementExact(count);
        int arrival = count;
        if (arrival / RECORDS_PER_PAGE == records.size()) {
            records.add(pool.allocate(RECORDS_PER_PAGE * RECORD_BYTES));
        }
        if (usedNameBytes + name.length > NAME_PAGE_BYTES) {
            names.add(pool.allocate(NAME_PAGE_BYTES));
            usedNameBytes = 0;
        }
        names.getLast().putBytes(usedNameBytes, name);
        page(arrival).putInt(offset(arrival) + NAME_PAGE, names.size() - 1);
        page(arrival).putChar(offset(arrival) + NAME_OFFSET, (char) usedNameBytes);
        page(arrival).putChar(offset(arrival) + NAME_SIZE, (char) name.length);
        usedNameBytes += name.length;
        page(arrival).putLong(offset(arrival) + CHANGED, changedEpochNanos);
        fingerprint.write(page(arrival), offset(arrival) + FINGERPRINT);
        if (directory) {
            mark(arrival, Flag.DIRECTORY);
        }
        return arrival;
    }

    private UnsafeBuffer page(int arrival) {
        assert arrival >= 1 && arrival <= count : "arrival " + arrival + " of " + count;
        return records.get(arrival / RECORDS_PER_PAGE);
    }

    private static int offset(int arrival) {
        return arrival % RECORDS_PER_PAGE * RECORD_BYTES;
    }

    byte[] name(int arrival) {
        UnsafeBuffer page = page(arrival);
        int at = offset(arrival);
        byte[] name = new byte[page.getChar(at + NAME_SIZE)];
        names.get(page.getInt(at + NAME_PAGE)).getBytes(page.getChar(at + NAME_OFFSET), name);
        return name;
    }

    /** When its inode last changed, as by a write, a rename, or the gain or loss of a name. */
    long changedEpochNanos(int arrival) {
        return page(arrival).getLong(offset(arrival) + CHANGED);
    }

    Fingerprint fingerprint(int arrival) {
        return Fingerprint.read(page(arrival), offset(arrival) + FINGERPRINT);
    }

    @SuppressWarnings("EnumOrdinal") // The layout lasts for one scan.
    int get(int arrival, Field field) {
        return page(arrival).getInt(offset(arrival) + field.ordinal() * Integer.BYTES);
    }

    @SuppressWarnings("EnumOrdinal")
    void set(int arrival, Field field, int value) {
        page(arrival).putInt(offset(arrival) + field.ordinal() * Integer.BYTES, value);
    }

    @SuppressWarnings("EnumOrdinal")
    boolean is(int arrival, Flag flag) {
        return (flags(arrival) & 1 << flag.ordinal()) != 0;
    }

    @SuppressWarnings("EnumOrdinal")
    void mark(int arrival, Flag flag) {
        page(arrival).putInt(offset(arrival) + FLAGS, flags(arrival) | 1 << flag.ordinal());
    }

    private int flags(int arrival) {
        return page(arrival).getInt(offset(arrival) + FLAGS);
    }

    /** The item that stands for an arrival's directory: that directory's own, or else what a field of its arrival says. */
    int parentBy(int arrival, Field field) {
        int parent = get(arrival, Field.PARENT_ARRIVAL);
        return parent == ItemCells.NONE ? get(arrival, Field.PARENT_ITEM) : get(parent, field);
    }
}
