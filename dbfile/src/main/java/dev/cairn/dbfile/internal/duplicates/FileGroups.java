package dev.cairn.dbfile.internal.duplicates;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.content.DigestGroups;
import dev.cairn.dbfile.internal.content.Source;
import dev.cairn.dbfile.internal.format.FormatException;
import java.util.List;

/** The files of some snapshots, grouped by content. */
public final class FileGroups extends EqualGroups {
    private final DigestGroups rows;

    public FileGroups(List<Snapshot> snapshots, boolean listsEveryName) {
        super(snapshots, listsEveryName);
        this.rows = new DigestGroups(Source.of(snapshots), DigestGroups.Extras.IDENTITY_AND_PATH);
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
    public long sizeBytes(long at) {
        return rows.sizeBytes(at);
    }

    @Override
    public Digest digest(long at) {
        return Digest.of(rows.digest(at));
    }

    @Override
    int source(long at) {
        return rows.source(at);
    }

    @Override
    long identity(long at) {
        return rows.identity(at);
    }

    @Override
    public BytePath path(long at) {
        return rows.path(at);
    }

    @Override
    public void close() {
        rows.close();
        super.close();
    }
}
