package dev.cairn.dbfile;

/** What kind of thing an entry is. */
public enum FileType {
    /** The only kind that has a digest. */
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
    /** Anything else. */
    IRREGULAR
}
