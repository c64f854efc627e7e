package dev.cairn.dbfile;

import dev.cairn.dbfile.internal.format.ModeBits;

/** What kind of thing an entry is. */
public enum FileType {
    /** An ordinary file, which is the only kind that can have a digest. */
    REGULAR_FILE,
    /** A directory. */
    DIRECTORY,
    /** A symbolic link, which is never followed. */
    SYMBOLIC_LINK,
    /** A named pipe. */
    PIPE,
    /** A Unix domain socket. */
    SOCKET,
    /** A block device. */
    BLOCK_DEVICE,
    /** A character device. */
    CHARACTER_DEVICE,
    /** A file that is of none of the other kinds. */
    IRREGULAR;

    // The constants must stay in the order of their type numbers.
    private static final FileType[] BY_NUMBER = values();

    static FileType of(int modeBits) {
        return BY_NUMBER[ModeBits.typeNumber(modeBits)];
    }
}
