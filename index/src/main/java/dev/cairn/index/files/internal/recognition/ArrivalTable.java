package dev.cairn.index.files.internal.recognition;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.index.files.internal.tree.Fingerprint;
import dev.cairn.index.files.internal.tree.Fingerprinter;
import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.internal.table.PagePool;
import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The <i>arrivals</i> of one scan: the entries that it found on the disk and not in the index. They are kept off the
 * heap until the walk has ended and all that has vanished is known. They are numbered from 1 in the order of the walk,
 * so a directory comes before its children.
 */
public final class ArrivalTable {
    /** The facts about an arrival that are an int. Each begins as {@link ItemTree#NONE}. */
    enum Field {
        /** The arrival that it is in, if its directory is one too. */
        PARENT_ARRIVAL,
        /** The item that it is in, if its directory is no arrival. */
        PARENT_ITEM,
        /** The lost item whose ID it gets. */
        PREDECESSOR,
        /** For a directory, the lost one that it used to be, perhaps under another name. */
        FORMER_FOLDER,
        /** Its own item, once it is in the tree. */
        ITEM,
        /** For a directory, the lost one from which most of its children seem to have been copied. */
        LIKELY_FOLDER,
        /** The lead of {@link #LIKELY_FOLDER} in the vote among the children. */
        LEAD,
        /** The lost file that has its name, size and time; for a directory, the lost one that held most such files. */
        LOOKS_LIKE,
        /** For a directory, the lead of {@link #LOOKS_LIKE} in the vote among the children. */
        LOOKS_LEAD
    }

    /** What recognition knows or has concluded about an arrival. */
    enum Flag {
        DIRECTORY,
        /** A file with more than one name, or a directory that holds a new name of such a file. */
        HAS_HARD_LINKS,
        /** Its inode changed later than its folder's. A move changes both at once, so that change was no move. */
        CHANGED_AFTER_FOLDER,
        /** The last change to its inode was a write. A copy has its time set afterwards, so this file is no copy. */
        WRITTEN_HERE,
        /** The file system has a time of birth for it. */
        HAS_BIRTH,
        /** Its time of modification is before its birth, so it was made as a copy. */
        PREDATES_BIRTH,
        /** Its folder is an item, and still has the inode and the birth that the index has recorded. */
        FOLDER_HAS_ITS_INODE,
        /** Its folder is an item, and still has the size and the time that the index has recorded. */
        FOLDER_HAS_ITS_STAMP,
        /** A new directory that holds a copy of an item which was found elsewhere. */
        BACKUP,
        /** A directory that was paired by its place, although its contents look like another lost directory's. */
        MAY_BE_ANOTHER,
        /** There is evidence that it is not the item that was lost from its place. */
        OUT_OF_PLACE,
        /** It might be a lost item, but nothing proves that. */
        AMBIGUOUS,
        /** It was recognized by evidence that a copy would show too. */
        COPY
    }

    /** What the scan notes about an arrival for its own use. Recognition reads none of these. */
    public enum Mark {
        /** A directory whose children are arrivals too. */
        LISTED,
        /** A directory that could not be listed, or that holds another database. It may not be deleted. */
        PROTECTED,
        /** It is on a mounted disk that has not been indexed yet, and may not be deleted. */
        MOUNTED,
        /** It is the top of such a disk. */
        MOUNT_POINT,
        /** It lies outside what the scan was asked to look at, and was listed only in search of lost items. */
        OUT_OF_SCOPE,
        /** It replaces an item that was present at its path until this scan, and so is not reported as a change. */
        STAYS,
        /** It is one of several entries of one name whose records a damaged log has lost. */
        SLOT_UNKNOWN,
        /** It is no stranger: it may be an item, is in another database, or leads to something that must stay. */
        WANTED
    }

    /** Longer than a tick of the clock that file systems use. */
    static final long SAME_MOMENT_NANOS = 10_000_000;

    /** The bits of the marks follow those of the flags. */
    private static final int FIRST_MARK = Flag.values().length;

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

    public ArrivalTable(PagePool pool) {
        this.pool = pool;
    }

    /** The number of arrivals, which is also that of the last. */
    public int count() {
        return count;
    }

    /** Adds an arrival, whose directory is either an item or an earlier arrival. The other number is none. */
    public int add(byte[] name, boolean directory, Fingerprint fingerprint, int parentItem, int parentArrival) {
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
        markIf(directory, arrival, Flag.DIRECTORY);
        set(arrival, Field.PARENT_ITEM, parentItem);
        set(arrival, Field.PARENT_ARRIVAL, parentArrival);
        return arrival;
    }

    /** Notes what a status says beyond the fingerprint. */
    public void describe(int arrival, FileStatus status, long folderChangedEpochNanos) {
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

    /** Notes how an arrival's folder, which is an item, compares with what the index has recorded of it. */
    public void describeFolder(int arrival, Fingerprint now, Fingerprint recorded) {
        markIf(now.isSameFileAs(recorded), arrival, Flag.FOLDER_HAS_ITS_INODE);
        markIf(now.hasSameStampAs(recorded), arrival, Flag.FOLDER_HAS_ITS_STAMP);
    }

    public boolean isDirectory(int arrival) {
        return is(arrival, Flag.DIRECTORY);
    }

    /** The arrival that an arrival is in, or {@link ItemTree#NONE} if its directory is an item. */
    public int parentArrival(int arrival) {
        return get(arrival, Field.PARENT_ARRIVAL);
    }

    /** The lost item whose ID an arrival gets, or {@link ItemTree#NONE}. */
    public int predecessor(int arrival) {
        return get(arrival, Field.PREDECESSOR);
    }

    /** The item whose ID an arrival's directory has or gets, or {@link ItemTree#NONE} if that directory is new. */
    public int predecessorOfParent(int arrival) {
        return parentBy(arrival, Field.PREDECESSOR);
    }

    /** The lost directory that an arrival used to be, perhaps under another name, or {@link ItemTree#NONE}. */
    public int formerFolder(int arrival) {
        return get(arrival, Field.FORMER_FOLDER);
    }

    /** Whether an arrival might be a lost item, although nothing proves that. */
    public boolean isAmbiguous(int arrival) {
        return is(arrival, Flag.AMBIGUOUS);
    }

    /** Notes the item that an arrival has become, for the {@link #parentItem} of its children. */
    public void setItem(int arrival, int item) {
        set(arrival, Field.ITEM, item);
    }

    /** The item that an arrival's directory is, or has become. */
    public int parentItem(int arrival) {
        return parentBy(arrival, Field.ITEM);
    }

    private UnsafeBuffer page(int arrival) {
        assert arrival >= 1 && arrival <= count : "arrival " + arrival + " of " + count;
        return records.get(arrival / RECORDS_PER_PAGE);
    }

    private static int offset(int arrival) {
        return arrival % RECORDS_PER_PAGE * RECORD_BYTES;
    }

    public byte[] name(int arrival) {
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

    /** Whether one arrival was born after another, and not as a copy. A restore makes its copies in any order. */
    boolean wasMadeAfter(int younger, int older) {
        return !is(younger, Flag.PREDATES_BIRTH) && isBornBefore(older, younger);
    }

    /** Whether one arrival was born before another, and has been written since its birth. */
    boolean wasEditedAndBornBefore(int older, int younger) {
        return !is(older, Flag.PREDATES_BIRTH) && isBornBefore(older, younger);
    }

    private boolean isBornBefore(int older, int younger) {
        return is(older, Flag.HAS_BIRTH)
                && is(younger, Flag.HAS_BIRTH)
                && fingerprint(older).createdEpochNanos() < fingerprint(younger).createdEpochNanos();
    }

    public Fingerprint fingerprint(int arrival) {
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
        setBit(arrival, flag.ordinal());
    }

    void markIf(boolean condition, int arrival, Flag flag) {
        if (condition) {
            mark(arrival, flag);
        }
    }

    @SuppressWarnings("EnumOrdinal")
    public boolean is(int arrival, Mark mark) {
        return (flags(arrival) & 1 << (FIRST_MARK + mark.ordinal())) != 0;
    }

    @SuppressWarnings("EnumOrdinal")
    public void mark(int arrival, Mark mark) {
        setBit(arrival, FIRST_MARK + mark.ordinal());
    }

    public void markIf(boolean condition, int arrival, Mark mark) {
        if (condition) {
            mark(arrival, mark);
        }
    }

    private void setBit(int arrival, int bit) {
        page(arrival).putInt(offset(arrival) + FLAGS, flags(arrival) | 1 << bit);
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

    /** The item that is an arrival's directory. If that directory is an arrival too, this is the given field of it. */
    int parentBy(int arrival, Field field) {
        int parent = get(arrival, Field.PARENT_ARRIVAL);
        return parent == NONE ? get(arrival, Field.PARENT_ITEM) : get(parent, field);
    }
}
