package dev.cairn.dbfile.query;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import java.io.IOException;

/**
 * Files or directories that are equal. A group may have millions of members, so it reads them when asked, and is valid
 * only during the visit that received it.
 */
public sealed interface DuplicateGroup permits DuplicateGroup.Directories, FoundGroup {

    /**
     * One file or directory of a group.
     *
     * @param snapshot the snapshot that holds it
     * @param path relative to that snapshot's root
     */
    record Member(Snapshot snapshot, BytePath path) {}

    /** The files' digest, or the directories' signature. */
    Digest digest();

    /** The size of one member: for a directory, of all the regular files below it. */
    long sizeBytes();

    /** The number of members, which is at least two. */
    long count();

    /**
     * Reads one member. Members are in the order of their snapshots.
     *
     * @throws IndexOutOfBoundsException if the number is negative or not below {@link #count}
     */
    Member member(long number) throws SnapshotFormatException;

    /**
     * The number of members, counting the names of one file or directory once. It is below {@link #count} only if
     * {@linkplain Duplicates#hardLinks hard links} were asked for, and may then be 1.
     */
    long distinctCount();

    /**
     * The number of the first member that is the same file or directory as this one. It is the given number, unless
     * {@linkplain Duplicates#hardLinks hard links} were asked for and the member is another name of an earlier one.
     *
     * @throws IndexOutOfBoundsException if the number is negative or not below {@link #count}
     */
    long firstNameOf(long number);

    /** The sizes of all {@linkplain #distinctCount distinct} members together. It stops at {@link Long#MAX_VALUE}. */
    long totalBytes();

    /** A group of equal directories, whose common contents can be listed. */
    sealed interface Directories extends DuplicateGroup permits FoundGroup.OfDirectories {

        /**
         * A file or directory that lies below each member of the group.
         *
         * @param line its place in the first member
         * @param signature a hashed file's digest, and for anything else the hash by which it was compared
         */
        record Part(Outline.Line line, Digest signature) {}

        /** Visits all that lies below the first member, in walk order. */
        void forEachPart(Visitor<Part> visitor) throws IOException;
    }
}
