package dev.cairn.dbfile;

import dev.cairn.dbfile.internal.format.HashTable;
import dev.cairn.dbfile.internal.format.PathHasher;
import java.security.MessageDigest;

/** The algorithms that a snapshot's hash table can use. */
public enum HashAlgorithm {
    /** SHA-1. Different files can be made to share a digest. */
    SHA_1("SHA-1", 20),
    /** SHA-256. */
    SHA_256("SHA-256", 32),
    /** SHA-512. */
    SHA_512("SHA-512", 64);

    private final String standardName;
    private final int digestBytes;

    HashAlgorithm(String standardName, int digestBytes) {
        this.standardName = standardName;
        this.digestBytes = digestBytes;
    }

    /** The algorithm of a hash table, which the length of its digests identifies. */
    static HashAlgorithm of(HashTable table) {
        for (HashAlgorithm algorithm : values()) {
            if (algorithm.digestBytes == table.digestBytes()) {
                return algorithm;
            }
        }
        throw new AssertionError("no algorithm has digests of " + table.digestBytes() + " bytes");
    }

    /** The name that {@link MessageDigest} knows, such as {@code SHA-256}. */
    public String standardName() {
        return standardName;
    }

    /** The length of a digest in bytes. */
    public int digestBytes() {
        return digestBytes;
    }

    /** A new hasher, for one thread. */
    public MessageDigest newMessageDigest() {
        return PathHasher.newMessageDigest(standardName);
    }
}
