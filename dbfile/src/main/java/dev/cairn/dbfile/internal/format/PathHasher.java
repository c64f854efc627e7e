package dev.cairn.dbfile.internal.format;

import java.security.DigestException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** Computes the ID of a path, which is its SHA-1, without allocating. For one thread. */
public final class PathHasher {
    private final MessageDigest sha1;
    private final byte[] id = new byte[EntryLayout.ID_BYTES];

    public PathHasher() {
        try {
            sha1 = MessageDigest.getInstance("SHA-1");
        } catch (NoSuchAlgorithmException missing) {
            throw new IllegalStateException("this Java has no SHA-1", missing);
        }
    }

    /** The ID of the path in the first {@code length} bytes. The result is valid until the next call. */
    public byte[] idOf(byte[] path, int length) {
        sha1.update(path, 0, length);
        try {
            sha1.digest(id, 0, id.length);
        } catch (DigestException impossible) {
            throw new AssertionError(impossible);
        }
        return id;
    }
}
