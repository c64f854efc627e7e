package dev.cairn.dbfile.internal.format;

import java.security.DigestException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** Computes the ID of a path, which is its SHA-1, without allocating. For one thread. */
public final class PathHasher {
    private final MessageDigest sha1 = newMessageDigest("SHA-1");
    private final byte[] id = new byte[EntryLayout.ID_BYTES];

    /** A hasher of an algorithm that every Java is expected to have. */
    public static MessageDigest newMessageDigest(String algorithm) {
        try {
            return MessageDigest.getInstance(algorithm);
        } catch (NoSuchAlgorithmException missing) {
            throw new IllegalStateException("this Java has no " + algorithm, missing);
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
