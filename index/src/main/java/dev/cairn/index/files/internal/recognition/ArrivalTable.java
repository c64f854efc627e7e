package dev.cairn.index.files;

import dev.cairn.core.internal.tree.FileStatus;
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
        LEAD,
        /** The lost file that has its name, size and time; for a directory, the lost one that held most such files. */
        LOOKS_LIKE,
        /** By how many children that directory leads all others together. */
        LOOKS_LEAD
    }

    enum Flag {
        DIRECTORY,
        /** A directory whose children are arrivals too. */
        LISTED,
        /** A directory that could not be listed, or that holds another database. It may not be deleted. */
        PROTECTED,
        /** It is on one of the {@link NewDisks}, so it was never put here, and may not be deleted. */
        MOUNTED,
        /** It is the top of such a disk. */
        MOUNT_POINT,
        /** A file with more than one name, or a directory that holds a new name of one. */
        HAS_HARD_LINKS,
        /** Its inode has changed since its folder last did, so that change was no move. */
        CHANGED_AFTER_FOLDER,
        /** It stands outside what the scan was asked to look at, and was listed only in search of lost items. */
        OUT_OF_SCOPE,
        /** Its time of modification was not set afterwards, so it is no copy, whatever it has in common with another. */
        WRITTEN_HERE,
        /** The file system knows when it was born. */
        HAS_BIRTH,
        /** Its time of modification is before its birth, so it was born as a copy. */
        PREDATES_BIRTH,
        /** It is in an item that has the inode and the birth that the index has for it. */
        FOLDER_HAS_ITS_INODE,
        /** It is in an item that has the size and the time that the index has for it. */
        FOLDER_HAS_ITS_STAMP,
        /** A new directory that holds a copy of an item which is elsewhere. */
        BACKUP,
        /** A directory that was paired by its place, although it looks like another. */
        MAY_BE_ANOTHER,
        /** Something speaks against its being the item that was lost from its place. */
        OUT_OF_PLACE,
        /** It might be a lost item, and nothing shows that it is. */
        AMBIGUOUS,
        /** It was known by evidence that a copy would give too. */
        COPY,
        /** It has taken the place of an item that was present until this scan, and so is no change. */
        STAYS,
        /** It is one of several namesakes whose records a damaged log has lost. */
        SLOT_UNKNOWN,
        /** It may be an item from elsewhere, is in another database, or leads to something that must not be deleted. */
        WANTED
    }

    /** Longer than a tick of the clock that file systems use. */
    static final long SAME_MOMENT_NANOS = 10_000_000;

    private static final int FLAGS = Field.values().length * Integer.BYTES;
    private static final int NAME_PAGE = FLAGS + Integer.BYTES;
    private static final int NAME_OFFSET = NAME_PAGE + Integer.BYTES;
    private static final int NAME_SIZE = NAME_OFFSET + Character.BYTES;
    private static final int CHANGED = NAME_SIZE + Character.BYTES;
    private static final int WHOLE_SECONDS = CHANGED + Long.BYTES;
    private static final int FINGERPRINT = WHOLE_SECONDS + Long.BYTES;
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

    int add(byte[] name, boolean directory, Fingerprint fingerprint) {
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
        fingerprint.write(page(arrival), offset(arrival) + FINGERPRINT);
        if (directory) {
            mark(arrival, Flag.DIRECTORY);
        }
        return arrival;
    }

    /** Notes what a status says beyond the fingerprint. */
    void describe(int arrival, FileStatus status, long folderChangedEpochNanos) {
        page(arrival).putLong(offset(arrival) + CHANGED, status.changedEpochNanos());
        page(arrival).putLong(offset(arrival) + WHOLE_SECONDS, WholeSeconds.keyOf(status));
        boolean hasInode = fingerprint(arrival).inode() != 0;
        markIf(hasInode && status.changedEpochNanos() <= status.modifiedEpochNanos(), arrival, Flag.WRITTEN_HERE);
        markIf(hasInode && !status.isDirectory() && status.linkCount() > 1, arrival, Flag.HAS_HARD_LINKS);
        markIf(Fingerprinter.knowsBirth(status), arrival, Flag.HAS_BIRTH);
        markIf(status.modifiedEpochNanos() < status.createdEpochNanos(), arrival, Flag.PREDATES_BIRTH);
        long afterFolderNanos = status.changedEpochNanos() - folderChangedEpochNanos;
        markIf(afterFolderNanos >= SAME_MOMENT_NANOS, arrival, Flag.CHANGED_AFTER_FOLDER);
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

    /** See {@link WholeSeconds#keyOf}. */
    long wholeSecondsKey(int arrival) {
        return page(arrival).getLong(offset(arrival) + WHOLE_SECONDS);
    }

    /** Whether one was born after another, and not as a copy: the order within a restore means nothing. */
    boolean wasMadeAfter(int younger, int older) {
        return !is(younger, Flag.PREDATES_BIRTH) && isBornBefore(older, younger);
    }

    /** Whether one was born before another, and has been written since its birth. */
    boolean wasEditedAndBornBefore(int older, int younger) {
        return !is(older, Flag.PREDATES_BIRTH) && isBornBefore(older, younger);
    }

    private boolean isBornBefore(int older, int younger) {
        return is(older, Flag.HAS_BIRTH)
                && is(younger, Flag.HAS_BIRTH)
                && fingerprint(older).createdEpochNanos() < fingerprint(younger).createdEpochNanos();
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

    void markIf(boolean condition, int arrival, Flag flag) {
        if (condition) {
            mark(arrival, flag);
        }
    }

    /** A step of Boyer and Moore's majority vote, whose state is in two of an arrival's fields. */
    void vote(int arrival, Field leader, Field lead, int candidate) {
        int before = get(arrival, lead);
        if (before == 0) {
            set(arrival, leader, candidate);
        }
        set(arrival, lead, get(arrival, leader) == candidate ? before + 1 : before - 1);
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
