package dev.cairn.dbfile;

import java.time.OffsetDateTime;
import java.util.Optional;

/**
 * One entry of a snapshot. It is a copy, and stays valid after the snapshot is closed.
 *
 * @param index its position in the snapshot, from 0
 * @param id the SHA-1 of its path
 * @param path relative to the snapshot's root, which is {@link BytePath#ROOT}
 * @param sizeBytes what {@code lstat} gave, for every type
 * @param mode its type and permissions
 * @param modified its time of last modification, in the offset that it was stored with
 * @param digest the hash of its content; empty unless it is a regular file that has been hashed
 */
public record Entry(
        long index,
        EntryId id,
        BytePath path,
        long sizeBytes,
        FileMode mode,
        OffsetDateTime modified,
        Optional<Digest> digest) {

    /** The kind of entry. */
    public FileType type() {
        return mode.type();
    }
}
