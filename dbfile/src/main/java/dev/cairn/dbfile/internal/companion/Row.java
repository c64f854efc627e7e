package dev.cairn.dbfile.internal.companion;

/**
 * The layout of what a companion has for each entry. All rows have one size, so an entry's index gives its row.
 *
 * <pre>
 * 0       8             16            22            24      28      32      36          41      42
 * +-------+-------------+-------------+-------------+-------+-------+-------+-----------+-------+
 * | inode | change time | u48 sectors | file system | links | owner | group | u40 extra | flags |
 * +-------+-------------+-------------+-------------+-------+-------+-------+-----------+-------+
 * </pre>
 *
 * For a symbolic link, the extra field says where its target is stored. For anything else, it is a hash of its time of
 * birth, which tells a file from a later one that was given the same inode. Either is 0 if it is not known.
 */
public final class Row {
    public static final int BYTES = 42;

    static final int INODE = 0;
    static final int CHANGED = 8;
    static final int SECTORS = 16;
    static final int FILE_SYSTEM = 22;
    static final int LINKS = 24;
    static final int OWNER = 28;
    static final int GROUP = 32;
    static final int EXTRA = 36;
    static final int FLAGS = 41;

    static final int SECTOR_BYTES = 512;
    static final long MAX_SECTORS = (1L << 48) - 1;
    static final long MAX_EXTRA = (1L << 40) - 1;
    static final int MAX_FILE_SYSTEM = 0xFFFF;

    /** Nothing is known of the entry, which comes from a snapshot without a companion. */
    static final int UNKNOWN = 1;

    /** The entry could not be seen, and was kept from the snapshot before. */
    static final int KEPT = 2;

    /** The extra field is one more than the offset of a target. */
    static final int HAS_TARGET = 4;

    private Row() {}
}
