package dev.cairn.dbfile.internal.duplicates;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.format.FormatException;
import java.io.IOException;
import java.util.List;

/** Files or directories, sorted so that equal ones are adjacent. A group is a range of positions. For one thread. */
public abstract class EqualGroups implements AutoCloseable {
    final List<Snapshot> snapshots;
    private final GroupNames names;

    EqualGroups(List<Snapshot> snapshots, boolean listsEveryName) {
        this.snapshots = snapshots;
        this.names = new GroupNames(this::identity, listsEveryName);
    }

    /** Reads and sorts the candidates, and returns their number. No other method may be called before this. */
    public abstract long sort() throws IOException;

    public abstract long groupEnd(long from);

    /** A file's digest, or a directory's signature. */
    public abstract Digest digest(long at);

    public abstract long sizeBytes(long at);

    public abstract BytePath path(long at) throws FormatException;

    abstract int source(long at);

    /** A number that all names of one file or directory share. */
    abstract long identity(long at);

    public Snapshot snapshot(long at) {
        return snapshots.get(source(at));
    }

    /** The members of a group. The result is valid until the next call. */
    public GroupNames names(long from, long to) {
        return names.of(from, to);
    }

    /** Whether a group is to be reported, provided that its members are large enough. */
    public boolean isReported(long from, long to) {
        return areDuplicates(from, to);
    }

    /** Within one snapshot any two listed members are duplicates. Among several, they must be of two snapshots. */
    boolean areDuplicates(long from, long to) {
        GroupNames listed = names(from, to);
        return snapshots.size() == 1
                ? listed.count() > 1
                : source(listed.position(0)) != source(listed.position(listed.count() - 1));
    }

    @Override
    public void close() {
        names.close();
    }
}
