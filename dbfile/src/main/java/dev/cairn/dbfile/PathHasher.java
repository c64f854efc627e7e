package dev.cairn.dbfile;

import java.security.DigestException;
import java.security.MessageDigest;

/** Computes the IDs of paths without allocating. For one thread. */
final class PathHasher {
    private final MessageDigest sha1 = HashAlgorithm.SHA_1.newMessageDigest();
    private final byte[] id = new byte[EntryId.BYTES];

    /** The array is valid until the next call. */
    byte[] idOf(byte[] path) {
        sha1.update(path);
        try {
            sha1.digest(id, 0, id.length);
        } catch (DigestException impossible) {
            throw new AssertionError(impossible);
        }
        return id;
    }
}
