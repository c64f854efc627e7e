package dev.cairn.dbfile.scan.internal.lists;

import java.util.List;

/** A line of a checksum list that is neither blank nor a comment. Lines are numbered from 1. */
public sealed interface ListLine {

    /** What a file should be. The path is unescaped and may lead anywhere. The size is -1 if it is not listed. */
    record Listed(long number, String path, long sizeBytes, List<Checksum> checksums) implements ListLine {}

    /** A line that cannot be understood. */
    record Bad(long number, String reason) implements ListLine {}

    /** A digest in lower-case hex, with the name that {@link java.security.MessageDigest} has for its algorithm. */
    record Checksum(String algorithm, String hex) {}
}
