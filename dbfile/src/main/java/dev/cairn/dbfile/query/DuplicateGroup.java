package dev.cairn.dbfile.query;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.SaturatingMath;
import java.io.IOException;

/**
 * Files or directories that are equal. A group may have millions of members, so it reads them when asked, and is valid
 * only during the visit that received it.
 */
public sealed interface DuplicateGroup permits DuplicateGroup.Directories, FileGroups.Group {

    /**
     * One of the equals.
     *
     * @param snapshot which has it
     * @param path relative to that snapshot's root
     */
    record Member(Snapshot snapshot, BytePath path) {}

    /** The files' digest, or the directories' signature. */
    Digest digest();

    /** The size of one member: for a directory, of all the regular files below it. */
    long sizeBytes();

    /** The number of members, which is at least two. */
    long count();

    /** A member, from 0 up to {@link #count}. They are in the order of their snapshots. */
    Member member(long number) throws SnapshotFormatException;

    /** The sizes of all members together. It stops at {@link Long#MAX_VALUE}. */
    default long totalBytes() {
        return SaturatingMath.product(sizeBytes(), count());
    }

    /** Equal directories. */
    sealed interface Directories extends DuplicateGroup permits DirectoryGroups.Group {

        /**
         * Something inside the directories.
         *
         * @param line its place in the first member
         * @param signature a hashed file's digest, and otherwise what stood for it in the comparison
         */
        record Part(Outline.Line line, Digest signature) {}

        /** Visits all that lies below the first member, in walk order. */
        void forEachPart(Visitor<Part> visitor) throws IOException;
    }
}
