package dev.cairn.dbfile.query;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import java.util.Arrays;

/** Compares the digests of paired files, and counts the pairs that a pending digest left in doubt. */
final class ContentComparison {
    private final boolean possible;
    private final byte[] leftDigest = new byte[HashAlgorithm.SHA_512.digestBytes()];
    private final byte[] rightDigest = new byte[leftDigest.length];
    private long undecidedCount;

    ContentComparison(Snapshot left, Snapshot right) {
        possible = left.hashAlgorithm().isPresent() && left.hashAlgorithm().equals(right.hashAlgorithm());
    }

    /** True only if both have digests, and they differ. */
    boolean differ(EntryCursor left, EntryCursor right) throws SnapshotFormatException {
        if (!possible) {
            return false;
        }
        int length = left.copyDigest(leftDigest, 0);
        if (length > 0 && right.copyDigest(rightDigest, 0) > 0) {
            return !Arrays.equals(leftDigest, 0, length, rightDigest, 0, length);
        }
        boolean files = left.type() == FileType.REGULAR_FILE && right.type() == FileType.REGULAR_FILE;
        if (files && left.sizeBytes() == right.sizeBytes()) {
            undecidedCount++;
        }
        return false;
    }

    long undecidedCount() {
        return undecidedCount;
    }
}
