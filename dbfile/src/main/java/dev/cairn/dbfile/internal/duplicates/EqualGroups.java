package dev.cairn.dbfile.internal.duplicates;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.format.FormatException;
import java.io.IOException;

/** Files or directories, sorted so that equal ones are adjacent. A group is a range of positions. For one thread. */
public interface EqualGroups extends AutoCloseable {
    /** Reads and sorts the candidates, and returns their number. No other method may be called before this. */
    long sort() throws IOException;

    long groupEnd(long from);

    /** Whether the group is to be reported, provided that its members are large enough. */
    boolean isReported(long from, long to);

    /** The members of a group. The result is valid until the next call. */
    GroupNames names(long from, long to);

    /** A file's digest, or a directory's signature. */
    Digest digest(long at);

    long sizeBytes(long at);

    Snapshot snapshot(long at);

    BytePath path(long at) throws FormatException;

    @Override
    void close();
}
