package dev.cairn.dbfile.internal.duplicates;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.content.DigestGroups;
import dev.cairn.dbfile.internal.content.Source;
import dev.cairn.dbfile.internal.format.FormatException;
import java.util.List;

/** The files of some snapshots, grouped by content. */
public final class FileGroups implements EqualGroups {
    private final List<Snapshot> snapshots;
    private final DigestGroups rows;
    private final GroupNames names;

    public FileGroups(List<Snapshot> snapshots, boolean listsEveryName) {
        this.snapshots = snapshots;
        this.rows = new DigestGroups(Source.of(snapshots), DigestGroups.Extras.IDENTITY_AND_PATH);
        this.names = new GroupNames(rows::identity, listsEveryName);
    }

    @Override
    public long sort() throws FormatException {
        rows.addRepeated();
        rows.sortByContent();
        return rows.size();
    }

    @Override
    public long groupEnd(long from) {
        return rows.groupEnd(from);
    }

    @Override
    public boolean isReported(long from, long to) {
        return names.of(from, to).areDuplicates(snapshots.size(), rows::source);
    }

    @Override
    public long sizeBytes(long at) {
        return rows.sizeBytes(at);
    }

    @Override
    public GroupNames names(long from, long to) {
        return names.of(from, to);
    }

    @Override
    public Digest digest(long at) {
        return Digest.of(rows.digest(at));
    }

    @Override
    public Snapshot snapshot(long at) {
        return snapshots.get(rows.source(at));
    }

    @Override
    public BytePath path(long at) {
        return rows.path(at);
    }

    @Override
    public void close() {
        rows.close();
        names.close();
    }
}
