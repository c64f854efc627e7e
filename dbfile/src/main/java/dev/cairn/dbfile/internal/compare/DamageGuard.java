package dev.cairn.dbfile.internal.compare;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.spelling.SpellingIndex;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Tells which suspect files of a source must not be copied to a backup, which may have their only sound copies. */
public final class DamageGuard implements AutoCloseable {
    private final Snapshot source;
    private final Snapshot backup;
    private final boolean suspectsAreHidden;

    /** The paths that only the backup has. Listing them reads both snapshots, so that is done only when needed. */
    private @Nullable SpellingIndex onlyInBackup;

    public DamageGuard(Snapshot source, Snapshot backup, boolean suspectsAreHidden) {
        this.source = source;
        this.backup = backup;
        this.suspectsAreHidden = suspectsAreHidden;
    }

    /** Whether a file whose content the backup lacks must not be copied there. */
    public boolean withholds(EntryCursor file) throws IOException {
        if (suspectsAreHidden) {
            return looksDamaged(file);
        }
        return file.digestBeforeDamage().isPresent() && copyOf(file) != null;
    }

    /** Without the source's list of suspects, other content under the same time in the backup shows one. */
    private boolean looksDamaged(EntryCursor file) throws IOException {
        EntryCursor copy = file.type() == FileType.REGULAR_FILE && file.hasDigest() ? copyOf(file) : null;
        return copy != null && copy.type() == FileType.REGULAR_FILE && SameTime.of(file, copy);
    }

    /** The backup's entry at a file's path, or at another Unicode form of it that the source does not have. */
    private @Nullable EntryCursor copyOf(EntryCursor file) throws IOException {
        EntryCursor copy = backup.subtree(file.path());
        if (copy.next()) {
            return copy;
        }
        return SpellingIndex.hasOneForm(file) ? null : onlyInBackup().find(file, _ -> true);
    }

    private SpellingIndex onlyInBackup() throws IOException {
        if (onlyInBackup == null) {
            onlyInBackup = new SpellingIndex(backup);
            for (PairedWalk walk = new PairedWalk(source, backup); walk.next(); walk.skipUnchanged()) {
                if (!walk.hasLeft()) {
                    onlyInBackup.add(walk.right());
                }
            }
        }
        return onlyInBackup;
    }

    @Override
    public void close() {
        if (onlyInBackup != null) {
            onlyInBackup.close();
        }
    }
}
