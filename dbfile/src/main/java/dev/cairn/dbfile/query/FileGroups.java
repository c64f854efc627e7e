package dev.cairn.dbfile.query;

import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.access.SnapshotChecks;
import dev.cairn.dbfile.internal.index.DigestGroups;
import java.util.List;
import java.util.Objects;

/** The files of some snapshots, grouped by content. */
final class FileGroups implements Duplicates.Groups<DuplicateGroup> {
    private final List<Snapshot> snapshots;
    private final DigestGroups rows;

    FileGroups(List<Snapshot> snapshots) {
        this.snapshots = snapshots;
        this.rows = new DigestGroups(SnapshotChecks.requireComparableDigests(snapshots), true);
    }

    @Override
    public long sort() throws SnapshotFormatException {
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
        return snapshots.size() == 1 || rows.source(from) != rows.source(to - 1);
    }

    @Override
    public long sizeBytes(long at) {
        return rows.sizeBytes(at);
    }

    @Override
    public DuplicateGroup groupAt(long from, long to) {
        return new Group(this, Digest.of(rows.digest(from)), rows.sizeBytes(from), from, to - from);
    }

    @Override
    public void close() {
        rows.close();
    }

    record Group(FileGroups all, Digest digest, long sizeBytes, long from, long count) implements DuplicateGroup {
        @Override
        public Member member(long number) {
            long at = from + Objects.checkIndex(number, count);
            return new Member(all.snapshots.get(all.rows.source(at)), all.rows.path(at));
        }
    }
}
