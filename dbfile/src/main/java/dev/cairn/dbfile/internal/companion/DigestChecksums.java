package dev.cairn.dbfile.internal.companion;

import static dev.cairn.core.internal.bytes.Hashing.mix;

import dev.cairn.dbfile.internal.format.HashTable;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The checksum of a digest, which the snapshot's own checksum does not cover. It includes the row's number, so a digest
 * in the wrong row fails too. It is never 0, which stands for no checksum.
 */
public final class DigestChecksums {
    private DigestChecksums() {}

    public static int of(byte[] digest, long hashRow) {
        ByteBuffer words = ByteBuffer.wrap(digest);
        long hash = hashRow;
        for (int at = 0; at < digest.length; at += Long.BYTES) {
            hash = mix(hash, words.getLong(Math.min(at, digest.length - Long.BYTES)));
        }
        return finish(hash);
    }

    static int of(HashTable hashes, long hashRow) {
        long hash = hashRow;
        for (int depth = 0; depth < hashes.wordCount(); depth++) {
            hash = mix(hash, hashes.word(hashRow, depth));
        }
        return finish(hash);
    }

    /** Whether a digest looks half written, and no checksum shows that its zeros are there by chance. */
    public static boolean mayBeTorn(HashTable hashes, long hashRow, @Nullable CompanionFile companion) {
        return hashes.looksTorn(hashRow)
                && (companion == null || companion.digestChecksum(hashRow) != of(hashes, hashRow));
    }

    private static int finish(long hash) {
        return (int) hash == 0 ? 1 : (int) hash;
    }
}
