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

    /** The paths that only the backup has. Listing them takes a pass, so it waits for a suspect file that needs them. */
    private @Nullable SpellingIndex onlyInBackup;

    public DamageGuard(Snapshot source, Snapshot backup, boolean suspectsAreHidden) {
        this.source = source;
        this.backup = backup;
        this.suspectsAreHidden = suspectsAreHidden;
    }

    /** Decides for a file whose content the backup does not hold. */
    public boolean withholds(EntryCursor file) throws IOException {
        if (suspectsAreHidden) {
            return looksDamaged(file);
        }
        return file.digestBeforeDamage().isPresent() && copyOf(file) != null;
    }

    /** Other content under the same time is what made a file suspect, and the backup can still show that. */
    private boolean looksDamaged(EntryCursor file) throws IOException {
        EntryCursor copy = file.type() == FileType.REGULAR_FILE && file.hasDigest() ? copyOf(file) : null;
        return copy != null && copy.type() == FileType.REGULAR_FILE && SameTime.of(file, copy);
    }

    /** A path in another Unicode form counts, unless the source has that too, as another file. */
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
