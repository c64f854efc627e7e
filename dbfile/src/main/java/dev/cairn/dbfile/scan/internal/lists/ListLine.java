package dev.cairn.dbfile.scan.internal.lists;

import java.util.List;

/** A line of a checksum list that is neither blank nor a comment. Lines are numbered from 1. */
public sealed interface ListLine {

    /**
     * What a file should be.
     *
     * @param path as the list spells it, but without escapes; it may lead anywhere
     * @param sizeBytes -1 if the list does not say
     */
    record Listed(long number, String path, long sizeBytes, List<Checksum> checksums) implements ListLine {}

    /** A line that cannot be understood. */
    record Bad(long number, String reason) implements ListLine {}

    /**
     * One digest of a file.
     *
     * @param algorithm as {@link java.security.MessageDigest} knows it
     * @param hex in lower case
     */
    record Checksum(String algorithm, String hex) {}
}
