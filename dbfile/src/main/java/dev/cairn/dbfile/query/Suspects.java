package dev.cairn.dbfile.query;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.companion.ExpectedDigests;
import java.io.IOException;
import java.util.concurrent.atomic.LongAdder;

/**
 * Finds the files that an update has found {@linkplain EntryCursor#digestBeforeDamage suspect}, without a pass over the
 * entries. Their recorded digests are those of content that may be damaged, so do not copy them over a backup.
 */
public final class Suspects {
    private Suspects() {}

    /** Visits the suspect files in the order of the snapshot. The visitor gets a cursor, which it must not move. */
    public static void forEach(Snapshot snapshot, Visitor<EntryCursor> visitor) throws IOException {
        forEachWithExpectedDigest(snapshot, entry -> entry.digestBeforeDamage().isEmpty() || visitor.visit(entry));
    }

    /**
     * Counts the files that the last update should have read again and could not. They are not suspect, but the digests
     * that they keep may be of content that they no longer have.
     */
    public static long countUnconfirmed(Snapshot snapshot) throws IOException {
        LongAdder count = new LongAdder();
        forEachWithExpectedDigest(snapshot, entry -> {
            if (entry.hasDigest() && entry.digestBeforeDamage().isEmpty()) {
                count.increment();
            }
            return true;
        });
        return count.sum();
    }

    private static void forEachWithExpectedDigest(Snapshot snapshot, Visitor<EntryCursor> visitor) throws IOException {
        ExpectedDigests expected = snapshot.inner().companionLookup().expectedDigests();
        EntryCursor entry = snapshot.cursor();
        for (long number = 0; expected != null && number < expected.count(); number++) {
            if (expected.entryIndex(number) < snapshot.entryCount()) {
                entry.moveTo(expected.entryIndex(number));
                if (!visitor.visit(entry)) {
                    return;
                }
            }
        }
    }

    /**
     * Whether suspect files may be hidden, because the companion {@linkplain Snapshot#hasLostCompanion is lost}
     * together with the part of it that lists them. A snapshot without digests has none to hide.
     */
    public static boolean mayBeHidden(Snapshot snapshot) {
        return snapshot.hashAlgorithm().isPresent()
                && snapshot.inner().companionLookup().mayHideSuspects();
    }
}
