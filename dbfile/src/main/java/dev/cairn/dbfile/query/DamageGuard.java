package dev.cairn.dbfile.query;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.access.PairedWalk;
import dev.cairn.dbfile.internal.spelling.SpellingIndex;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Tells which suspect files of a source must not be copied to a backup, which may have their only sound copies. */
final class DamageGuard implements AutoCloseable {
    private final Snapshot source;
    private final Snapshot backup;

    /** The paths that only the backup has. Listing them takes a pass, so it waits for a suspect file that needs them. */
    private @Nullable SpellingIndex onlyInBackup;

    DamageGuard(Snapshot source, Snapshot backup) {
        this.source = source;
        this.backup = backup;
    }

    /** A path in another Unicode form counts, unless the source has that too, as another file. */
    boolean withholds(EntryCursor file) throws IOException {
        if (file.digestBeforeDamage().isEmpty()) {
            return false;
        }
        return backup.subtree(file.path()).next()
                || (!SpellingIndex.hasOneForm(file) && onlyInBackup().find(file, _ -> true) != null);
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
