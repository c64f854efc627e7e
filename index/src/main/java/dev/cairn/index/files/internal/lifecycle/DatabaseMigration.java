package dev.cairn.index.files;

import dev.cairn.core.internal.io.Uninterruptibly;
import dev.cairn.index.files.FileDatabaseException.Problem;
import dev.cairn.index.internal.store.StoreDirectory;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Moves a whole open database into another directory, under the write lock. The database switches to its new place only
 * once the old one has lost its name, so a failure before that leaves it at home.
 *
 * <p>An interrupt can stop the copying. The steps that close and open the log are kept from it, since half of them would
 * leave all threads without a log.
 */
final class DatabaseMigration {
    private final OpenDatabase database;
    private final Path source;
    private final Path destination;
    private final StoreDirectory home;
    private final boolean logged;

    private DatabaseMigration(OpenDatabase database, Path destination) {
        this.database = database;
        this.source = database.locator.root();
        this.destination = destination;
        this.home = database.state();
        this.logged = database.log.isOpen();
    }

    static void moveInto(OpenDatabase database, Path newParent) throws IOException {
        Path root = database.locator.root();
        Path to = Destinations.realPath(newParent).resolve(root.getFileName());
        if (to.equals(root)) {
            throw new FileDatabaseException(
                    Problem.IDENTICAL_SOURCE_DESTINATION, "the database is already in " + newParent);
        }
        if (to.startsWith(root)) {
            throw new FileDatabaseException(Problem.DESTINATION_INSIDE_SOURCE, newParent + " is in the database");
        }
        Destinations.prepare(database.disk, to);
        database.overwrites.unlinkTemporariesBelow(root);
        new DatabaseMigration(database, to).run();
    }

    private void run() throws IOException {
        try {
            if (!Uninterruptibly.call(this::tryRename)) {
                copyAndDelete();
            }
        } catch (IOException | RuntimeException | Error failure) {
            // The log may be closed, or open in a copy that has been deleted.
            Uninterruptibly.call(() -> {
                if (logged) {
                    database.reopenLog();
                }
                return null;
            });
            throw failure;
        }
    }

    private boolean tryRename() throws IOException {
        database.log.close();
        try {
            if (!database.files.tryRename(source, destination, () -> openLogIn(atDestination(home)))) {
                return false;
            }
        } catch (UnconfirmedChangeException moved) {
            database.settleIn(destination, atDestination(home));
            throw moved;
        }
        database.settleIn(destination, atDestination(home));
        return true;
    }

    private void copyAndDelete() throws IOException {
        OutsideWork outside = new OutsideWork(database);
        // The copy takes these notes along, so whichever of the two is opened after a kill tidies up for both.
        outside.begin(destination);
        outside.begin(source);
        try (MoveByCopy move = new MoveByCopy(database.files, source, destination, home.path())) {
            Path staged = move.stage();
            Uninterruptibly.call(() -> {
                switchTo(move, staged);
                return null;
            });
        } finally {
            outside.end(destination);
            outside.end(source);
        }
    }

    private void switchTo(MoveByCopy move, Path staged) throws IOException {
        StoreDirectory copy = atDestination(lockCopy(staged));
        try {
            move.finish(staged, () -> openLogIn(copy));
        } catch (UnconfirmedChangeException moved) {
            settleIn(copy);
            throw moved;
        } catch (IOException | RuntimeException | Error failure) {
            InnerLocks.release(copy);
            throw failure;
        }
        settleIn(copy);
        database.refreshFingerprints(database.tree.root);
        database.log.commitIfPossible();
    }

    /** The copy is locked before it has its name, so that no other process can open it first. */
    private StoreDirectory lockCopy(Path staged) throws IOException {
        try {
            return database.lockStateOf(staged);
        } catch (IOException failure) {
            database.temporaries.erase(staged);
            throw failure;
        }
    }

    private StoreDirectory atDestination(StoreDirectory state) {
        return state.renamedTo(destination.resolve(ReservedNames.STATE_DIRECTORY));
    }

    private void settleIn(StoreDirectory copy) {
        database.settleIn(destination, copy);
        InnerLocks.release(home);
    }

    private void openLogIn(StoreDirectory state) throws IOException {
        if (logged) {
            database.log.reopen(new IdLogFormat(state.disk(), state.path()).log());
        }
    }
}
