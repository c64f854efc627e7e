package dev.cairn.index.files.internal.recognition;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.index.files.internal.tree.Fingerprint;
import dev.cairn.index.files.internal.tree.Fingerprinter;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * Compares a file whose time has been cut to whole seconds, as tar and zip do, with a stamp from before. A stamp is a
 * hash whose last step takes in the fraction of the second. That step can be undone, and leaves a hash of the size and
 * the seconds, of which the fraction has changed only the low bits. The other bits are the <i>key</i>.
 */
final class WholeSeconds {
    private static final int FRACTION_BITS = 30;

    /**
     * The keys that a recorded file may have. There are four, because a stamp's last bit is overwritten, and because
     * the time of birth stands in for a fraction of zero.
     */
    static final List<ToLongFunction<Fingerprint>> POSSIBLE_KEYS = List.of(
            recorded -> undo(recorded, 0, 0),
            recorded -> undo(recorded, 1, 0),
            recorded -> undo(recorded, 0, recorded.createdEpochNanos()),
            recorded -> undo(recorded, 1, recorded.createdEpochNanos()));

    private WholeSeconds() {}

    /** A file's key, or {@link Pairing#NO_EVIDENCE} if its time has a fraction, and so its stamp can be compared. */
    static long keyOf(FileStatus file) {
        return file.modifiedNanos() == 0 ? key(Fingerprinter.hashOfSizeAndSeconds(file)) : Pairing.NO_EVIDENCE;
    }

    static boolean fits(long key, Fingerprint recorded) {
        return key != Pairing.NO_EVIDENCE
                && POSSIBLE_KEYS.stream().anyMatch(possible -> possible.applyAsLong(recorded) == key);
    }

    private static long undo(Fingerprint recorded, int lastBit, long knownFraction) {
        return recorded.stamp() == 0
                ? Pairing.NO_EVIDENCE
                : key(Hashing.unmix(recorded.stamp() ^ lastBit, knownFraction));
    }

    private static long key(long hash) {
        return hash >>> FRACTION_BITS << 1 | 1;
    }
}
