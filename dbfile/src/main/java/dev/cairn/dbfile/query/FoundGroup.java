package dev.cairn.dbfile.query;

import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.duplicates.DirectoryGroups;
import dev.cairn.dbfile.internal.duplicates.EqualGroups;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.SaturatingMath;
import java.io.IOException;
import java.util.Objects;

/** A range of sorted files or directories, as the group that a visitor receives. */
sealed class FoundGroup implements DuplicateGroup {
    private final EqualGroups all;
    private final long from;
    private final long to;
    private final Digest digest;
    private final long sizeBytes;
    private final long count;
    private final long distinctCount;

    FoundGroup(EqualGroups all, long from, long to) {
        this.all = all;
        this.from = from;
        this.to = to;
        this.digest = all.digest(from);
        this.sizeBytes = all.sizeBytes(from);
        this.count = all.names(from, to).count();
        this.distinctCount = all.names(from, to).distinctCount();
    }

    @Override
    public Digest digest() {
        return digest;
    }

    @Override
    public long sizeBytes() {
        return sizeBytes;
    }

    @Override
    public long count() {
        return count;
    }

    @Override
    public long distinctCount() {
        return distinctCount;
    }

    @Override
    public long totalBytes() {
        return SaturatingMath.product(sizeBytes, distinctCount);
    }

    @Override
    public long firstNameOf(long number) {
        return all.names(from, to).firstName(Objects.checkIndex(number, count));
    }

    @Override
    public Member member(long number) throws SnapshotFormatException {
        long at = all.names(from, to).position(Objects.checkIndex(number, count));
        try {
            return new Member(all.snapshot(at), all.path(at));
        } catch (FormatException damage) {
            throw (SnapshotFormatException) damage;
        }
    }

    static final class OfDirectories extends FoundGroup implements Directories {
        private final DirectoryGroups directories;

        OfDirectories(DirectoryGroups directories, long from, long to) {
            super(directories, from, to);
            this.directories = directories;
        }

        @Override
        public void forEachPart(Visitor<Part> visitor) throws IOException {
            directories.forEachPart(
                    super.from,
                    (node, depth, last, signature) ->
                            visitor.visit(new Part(Outline.line(node, depth, last), signature)));
        }
    }
}
