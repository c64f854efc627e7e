package dev.cairn.dbfile.scan.internal.output;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.companion.CompanionHeader;
import dev.cairn.dbfile.internal.companion.CompanionNames;
import dev.cairn.dbfile.internal.format.MappedFile;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.lang.foreign.Arena;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Replaces a snapshot and its companion so that a crash at any step leaves the old pair or the new one.
 *
 * <p>No call renames two files at once. So the new companion is first <i>staged</i> under a name that has the new
 * snapshot's checksum, where readers of that snapshot look too. Then the snapshot is renamed, which is the moment at
 * which the pair changes. Last, the staged file is <i>settled</i>, that is, renamed to the usual name. If this writer
 * dies before that, the next one does it. A {@link SnapshotLock} keeps two writers apart.
 */
record PairPublisher(Disk disk, CompanionNames names) {
    /** Why a companion cannot be written here, or null if it can. */
    @Nullable
    IOException obstacle() throws IOException {
        Path companion = names.companion();
        String name = BytePath.of(companion).toString();
        if (BytePath.of(names.snapshot()).name().length() > CompanionNames.MAX_NAME_BYTES) {
            return new FileSystemException(name, null, "the name is too long");
        }
        if (!Files.exists(companion, LinkOption.NOFOLLOW_LINKS)) {
            return null;
        }
        if (!CompanionNames.isCompanion(companion)) {
            return new FileSystemException(name, null, "not a companion file; move it away to have one written");
        }
        try (Arena arena = Arena.ofShared()) {
            CompanionHeader.read(MappedFile.map(companion, arena, SnapshotFormatException.FACTORY));
        } catch (SnapshotFormatException unusable) {
            return unusable.problem() == SnapshotFormatException.Problem.TOO_NEW ? unusable : null;
        }
        return null;
    }

    /**
     * Commits both files. Without a new companion, an old one is deleted, since it would belong to no snapshot.
     *
     * @param checksum of the new snapshot
     * @param replacedChecksum of the only snapshot that may be replaced, or null if any may
     */
    void publish(
            FileReplacement snapshot,
            int checksum,
            @Nullable FileReplacement companion,
            @Nullable Integer replacedChecksum)
            throws IOException {
        if (companion != null) {
            keepAccess(companion);
            // Both files go to the disk at once, before anyone has to wait for the lock.
            companion.syncInBackground();
        }
        snapshot.sync();
        try (SnapshotLock lock = SnapshotLock.take(names.snapshot())) {
            Integer present = lock.checksum();
            if (replacedChecksum != null && present != null && !present.equals(replacedChecksum)) {
                String reason = "another program has replaced it meanwhile, and its work is kept; update again";
                throw new FileSystemException(BytePath.of(names.snapshot()).toString(), null, reason);
            }
            settle(lock);
            try {
                if (companion != null) {
                    companion.commitAs(names.staged(checksum));
                } else {
                    retireCompanion(lock.checksum());
                }
                snapshot.commit();
            } finally {
                if (!snapshot.isCommitted()) {
                    undoStaging(lock, checksum);
                }
            }
        }
        try (SnapshotLock lock = SnapshotLock.take(names.snapshot())) {
            settle(lock);
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.WARNING, "cannot tidy up after " + names.snapshot(), failure);
        }
    }

    /** Gives the old companion its staged name, where only readers of the old snapshot look. */
    private void retireCompanion(@Nullable Integer oldChecksum) throws IOException {
        if (!Files.exists(names.companion()) || obstacle() != null) {
            return;
        }
        if (oldChecksum == null) {
            disk.delete(names.companion());
        } else {
            disk.replace(names.companion(), names.staged(oldChecksum));
        }
        disk.syncDirectory(names.directory());
    }

    /** Tidies up after a failed commit, or leaves that to the next writer, so the caller sees the first failure. */
    private void undoStaging(SnapshotLock lock, int checksum) {
        try {
            if (!Objects.equals(lock.checksum(), checksum)) {
                disk.delete(names.staged(checksum));
            }
            settle(lock);
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot tidy up after " + names.snapshot(), failure);
        }
    }

    /** Gives the new companion the present owner and mode of the one that it replaces, if there is one. */
    private void keepAccess(FileReplacement companion) throws IOException {
        if (Files.exists(names.companion())) {
            companion.takeAccessOf(names.companion());
        }
    }

    /** Gives the present snapshot's staged companion its usual name, and deletes any others. */
    private void settle(SnapshotLock lock) throws IOException {
        Integer checksum = lock.checksum();
        if (checksum == null) {
            return;
        }
        Path own = names.staged(checksum);
        if (CompanionNames.isCompanion(own) && obstacle() == null) {
            disk.replace(own, names.companion());
            disk.syncDirectory(names.directory());
        }
        for (Path leftover : names.listStaged()) {
            if (!leftover.endsWith(Objects.requireNonNull(own.getFileName()))) {
                disk.delete(leftover);
            }
        }
    }
}
