package dev.cairn.dbfile.query;

import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.content.DigestGroups;
import dev.cairn.dbfile.internal.content.Source;
import dev.cairn.dbfile.internal.format.FormatException;
import java.util.List;
import java.util.Objects;

/** The files of some snapshots, grouped by content. */
final class FileGroups implements Duplicates.Groups<DuplicateGroup> {
    private final List<Snapshot> snapshots;
    private final DigestGroups rows;
    private final GroupNames names;

    FileGroups(List<Snapshot> snapshots, boolean listsEveryName) {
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
    public DuplicateGroup groupAt(long from, long to) {
        return new Group(
                this,
                Digest.of(rows.digest(from)),
                rows.sizeBytes(from),
                from,
                to,
                names.of(from, to).count(),
                names.of(from, to).distinctCount());
    }

    @Override
    public void close() {
        rows.close();
        names.close();
    }

    record Group(FileGroups all, Digest digest, long sizeBytes, long from, long to, long count, long distinctCount)
            implements DuplicateGroup {
        @Override
        public long firstNameOf(long number) {
            return all.names.of(from, to).firstName(Objects.checkIndex(number, count));
        }

        @Override
        public Member member(long number) {
            long at = all.names.of(from, to).position(Objects.checkIndex(number, count));
            return new Member(all.snapshots.get(all.rows.source(at)), all.rows.path(at));
        }
    }
}
