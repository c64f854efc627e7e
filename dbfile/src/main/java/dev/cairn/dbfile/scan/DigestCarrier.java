package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.DigestWriter;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.companion.CompanionOutput;
import dev.cairn.dbfile.internal.compare.SameTime;
import dev.cairn.dbfile.internal.sort.BitArray;
import dev.cairn.dbfile.query.Suspects;
import dev.cairn.dbfile.scan.Notice.SuspectForgotten;
import dev.cairn.dbfile.scan.Notice.SuspectForgotten.Reason;
import dev.cairn.dbfile.scan.internal.hash.StoredDigests;
import dev.cairn.dbfile.scan.internal.identity.Predecessors;
import dev.cairn.dbfile.scan.internal.identity.SnapshotPair;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Brings what an old snapshot knows of each file's content into an update's new one. Before the hashing it gives their
 * digests to the files that need not be read. Afterwards it compares what was read with what was expected.
 *
 * <p>A file is given an <i>expected digest</i> in the companion if it is suspect, or if it should have been read and
 * could not be. The next update always reads such a file.
 */
final class DigestCarrier {
    private final SnapshotPair pair;
    private final StoredDigests oldDigests;
    private final StoredDigests newDigests;
    private final DigestWriter writer;
    private final CompanionFile newRows;
    private final Predecessors predecessors;
    private final UpdateOptions options;
    private final ScanTracker tracker;
    private final ScanListener listener;
    private final EntryCursor before;

    DigestCarrier(
            SnapshotPair pair,
            DigestWriter writer,
            Predecessors predecessors,
            UpdateOptions options,
            ScanTracker tracker) {
        this.pair = pair;
        this.oldDigests = new StoredDigests(pair.old());
        this.newDigests = new StoredDigests(pair.current());
        this.writer = writer;
        this.newRows = pair.newRows();
        this.predecessors = predecessors;
        this.options = options;
        this.tracker = tracker;
        this.listener = tracker.listener();
        this.before = pair.old().cursor();
    }

    /** Moves to the predecessor of a regular file, and returns false unless that is a regular file too. */
    private boolean moveToPredecessor(EntryCursor now) throws IOException {
        if ((now.index() & 0xFFFF) == 0) {
            tracker.checkCancelled();
        }
        long index = predecessors.of(now.index());
        if (index == Predecessors.NONE || now.type() != FileType.REGULAR_FILE) {
            return false;
        }
        before.moveTo(index);
        return before.type() == FileType.REGULAR_FILE;
    }

    void carryUnchanged(boolean rehash) throws IOException {
        for (EntryCursor now = pair.current().cursor(); now.next(); ) {
            if (moveToPredecessor(now) && (newRows.isKept(now.index()) || (!rehash && needsNoReading(now)))) {
                write(now, oldDigests.ifSound(before));
            }
        }
        writer.flush();
    }

    private boolean needsNoReading(EntryCursor now) throws IOException {
        if (before.sizeBytes() != now.sizeBytes()
                || !SameTime.isExact(before, now)
                || predecessors.linkOf(now.index()).isGuess()
                || oldDigests.expectedOf(before) != null) {
            return false;
        }
        // Without a time of birth, an inode that turns up at another path may have been reused by another file.
        boolean trusted = options.trustTimes
                && (predecessors.linkOf(now.index()).isSamePlace() || pair.areBirthsKnown(before.index(), now.index()));
        CompanionFile oldRows = pair.oldRows();
        if (trusted || oldRows == null || !pair.haveStableInodes(before.index(), now.index())) {
            return true;
        }
        return pair.hasSameInode(before.index(), now.index())
                && oldRows.changedEpochNanos(before.index()) == newRows.changedEpochNanos(now.index());
    }

    private void write(EntryCursor now, byte @Nullable [] digest) throws IOException {
        if (digest != null) {
            writer.write(now.index(), Digest.of(digest));
        }
    }

    /**
     * Names the suspect files, and returns their number.
     *
     * @param companion null if none will be published. A suspect file then keeps its old digest, as the only trace of
     *     the damage.
     */
    long judge(@Nullable CompanionOutput companion) throws IOException {
        long suspectCount = 0;
        for (EntryCursor now = pair.current().cursor(); now.next(); ) {
            if (!moveToPredecessor(now)) {
                continue;
            }
            byte[] expected = expectedOf(now);
            if (expected == null) {
                suspectCount += judgeByChecksum(now) ? 1 : 0;
                continue;
            }
            byte[] found = newDigests.of(now);
            boolean unread = found == null || newRows.isKept(now.index());
            found = found != null ? found : digestToKeep(now);
            boolean differs = found != null && !Arrays.equals(found, expected);
            if (differs && options.accept) {
                listener.notice(new SuspectForgotten(now.path(), Reason.ACCEPTED));
                expected = Objects.requireNonNull(found);
            } else if (differs) {
                listener.suspect(now.path());
                suspectCount++;
            }
            boolean keptAsItWas = newRows.isKept(now.index()) && oldDigests.expectedOf(before) == null;
            boolean noted = (unread && !keptAsItWas) || (differs && !options.accept);
            if (noted && companion != null) {
                companion.addExpected(now.index(), expected);
            }
            if (noted) {
                write(now, companion != null || found == null ? found : expected);
            }
        }
        writer.flush();
        return suspectCount;
    }

    /**
     * Returns whether a file is suspect although its old digest is damaged. It can be named only this once, since no
     * digest is left by which a later update could tell that it was restored.
     */
    private boolean judgeByChecksum(EntryCursor now) throws IOException {
        if (!before.hasDamagedDigest()
                || !SameTime.of(before, now)
                || !oldDigests.differsFromDamaged(before, newDigests.of(now))) {
            return false;
        }
        if (options.accept) {
            listener.notice(new SuspectForgotten(now.path(), Reason.ACCEPTED));
            return false;
        }
        listener.notice(new SuspectForgotten(now.path(), Reason.DIGEST_DAMAGED));
        listener.suspect(now.path());
        return true;
    }

    /** Names the suspect files that the new snapshot no longer has, since it will not know them if they come back. */
    void reportDroppedSuspects(Path root) throws IOException {
        if (!oldDigests.hasAnyExpected()) {
            return;
        }
        try (BitArray continued = new BitArray(pair.old().entryCount() + 1)) {
            for (EntryCursor now = pair.current().cursor(); now.next(); ) {
                if (moveToPredecessor(now)) {
                    continued.set(before.index());
                }
            }
            Suspects.forEach(pair.old(), suspect -> {
                if (!continued.get(suspect.index())) {
                    Reason reason = isLeftOut(suspect.path(), root) ? Reason.LEFT_OUT : Reason.GONE;
                    listener.notice(new SuspectForgotten(suspect.path(), reason));
                }
                return true;
            });
        }
    }

    /** Whether the new snapshot lacks a path at which there is still a file, or may be one out of reach. */
    private boolean isLeftOut(BytePath path, Path root) throws IOException {
        if (pair.current().subtree(path).next()) {
            return false;
        }
        try {
            return Files.readAttributes(
                            root.resolve(path.toPath()), BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
                    .isRegularFile();
        } catch (IOException failure) {
            return failure instanceof AccessDeniedException;
        }
    }

    /** The digest that a file should have, or null if it may have any, because it is known to have been edited. */
    private byte @Nullable [] expectedOf(EntryCursor now) throws IOException {
        // A suspect file stays so through a later edit, which does not undo the damage. But if it was renamed, the
        // suspicion goes with it, and not to another file that has taken its name.
        boolean tookItsName = predecessors.linkOf(now.index()).isSamePlace() && predecessors.wasRenamed(before.index());
        if (!SameTime.of(before, now)
                && (tookItsName || before.digestBeforeDamage().isEmpty())) {
            return null;
        }
        byte[] expected = oldDigests.expectedOf(before);
        return expected != null ? expected : oldDigests.ifSound(before);
    }

    /** A file that cannot be read keeps its old digest, unless it is evidently another file. */
    private byte @Nullable [] digestToKeep(EntryCursor now) throws IOException {
        boolean replaced = predecessors.linkOf(now.index()).isGuess()
                || (pair.haveStableInodes(before.index(), now.index())
                        && !pair.hasSameInode(before.index(), now.index()));
        boolean same = before.sizeBytes() == now.sizeBytes() && !replaced;
        return same || before.digestBeforeDamage().isPresent() ? oldDigests.ifSound(before) : null;
    }
}
