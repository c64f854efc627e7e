package dev.cairn.index.files.internal.lifecycle;

import dev.cairn.core.internal.io.Uninterruptibly;
import dev.cairn.index.files.internal.fileops.DiskStep;
import dev.cairn.index.files.internal.fileops.MoveByCopy;
import dev.cairn.index.files.internal.fileops.OutsideWork;
import dev.cairn.index.files.internal.fileops.UnconfirmedException;
import dev.cairn.index.files.internal.idlog.IdLogFormat;
import dev.cairn.index.files.internal.idlog.ItemIndex;
import dev.cairn.index.files.internal.tree.ReservedNames;
import dev.cairn.index.internal.store.StoreDirectory;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Moves a whole open database into another directory, under the write lock. The database switches to its new place only
 * once the old one has lost its name, so after a failure before that it goes on in the old place.
 *
 * <p>An interrupt can stop the copying, but not the steps that close and open the log. If those were cut in half, all
 * threads would be left without a log.
 */
public final class DatabaseMigration {
    private final OpenDatabase database;
    private final ItemIndex index;
    private final Path source;
    private final Path destination;
    private final StoreDirectory oldState;
    private final boolean logged;

    /** The destination must be a free path outside the root. */
    public DatabaseMigration(OpenDatabase database, Path destination) {
        this.database = database;
        this.index = database.index();
        this.source = index.paths().root();
        this.destination = destination;
        this.oldState = database.state();
        this.logged = index.log().isOpen();
    }

    public void run() throws IOException {
        DiskStep move = () -> {
            if (!Uninterruptibly.call(this::tryRename)) {
                copyAndDelete();
            }
        };
        DiskStep.cleanUpOnFailure(move, () -> DiskStep.uninterruptibly(this::reopenLog));
    }

    /** After a failure the log may be closed, or open in a copy that has been deleted. */
    private void reopenLog() {
        if (logged) {
            index.log().reopenOrStop(database.format().log());
        }
    }

    private boolean tryRename() throws IOException {
        index.log().close();
        StoreDirectory renamed = atDestination(oldState);
        try {
            if (!database.files().tryRename(source, destination, () -> openLogIn(renamed))) {
                return false;
            }
        } catch (UnconfirmedException moved) {
            database.settleIn(destination, renamed);
            throw moved;
        }
        database.settleIn(destination, renamed);
        return true;
    }

    private void copyAndDelete() throws IOException {
        // The copy takes both notes along, so whichever database is opened after a kill tidies up in both places.
        try (OutsideWork.Note _ = database.outsideWork().begin(destination);
                OutsideWork.Note _ = database.outsideWork().begin(source);
                MoveByCopy move = new MoveByCopy(database.files(), source, destination, oldState.path())) {
            Path staged = move.stage();
            DiskStep.uninterruptibly(() -> switchTo(move, staged));
        }
    }

    private void switchTo(MoveByCopy move, Path staged) throws IOException {
        StoreDirectory copy = atDestination(lockCopy(staged));
        DiskStep.followUp(() -> move.finish(staged, () -> openLogIn(copy)), () -> settleIn(copy), () -> unlock(copy));
        index.refreshFingerprints(index.tree().root);
        index.log().commitIfPossible();
    }

    /** The copy is locked before it has its name, so that no other process can open it first. */
    private StoreDirectory lockCopy(Path staged) throws IOException {
        try {
            return database.lockStateOf(staged);
        } catch (IOException failure) {
            database.files().temporaries().erase(staged);
            throw failure;
        }
    }

    private StoreDirectory atDestination(StoreDirectory state) {
        return state.renamedTo(destination.resolve(ReservedNames.STATE_DIRECTORY));
    }

    private void settleIn(StoreDirectory copy) {
        database.settleIn(destination, copy);
        unlock(oldState);
    }

    /** Throws nothing, because a failure to unlock would say nothing about whether the move was made. */
    private static void unlock(StoreDirectory state) {
        DiskStep.ifPossible("unlock", state.path(), state::close);
    }

    private void openLogIn(StoreDirectory state) throws IOException {
        if (logged) {
            index.log().reopen(new IdLogFormat(state.disk(), state.path()).log());
        }
    }
}
