package dev.cairn.index.files;

import dev.cairn.core.internal.io.DirectoryLock;
import dev.cairn.index.files.FileDatabaseException.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Moves a whole open database into another directory, under the write lock. Between file systems it copies, locks the
 * copy, and only then deletes the original. After a failure the database goes on in whichever place is complete.
 */
record DatabaseMigration(OpenDatabase database) {

    void moveInto(Path newParent) throws IOException {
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
        move(root, to);
    }

    private void move(Path source, Path destination) throws IOException {
        boolean logged = database.log.isOpen();
        database.overwrites.unlinkTemporariesBelow(source);
        try {
            database.log.close();
            if (!database.files.tryRename(source, destination)) {
                copyAndDelete(source, destination);
            }
        } finally {
            if (!Files.exists(source)) {
                database.locator.setRoot(destination);
            }
            if (logged) {
                reopenLog();
            }
        }
    }

    @SuppressWarnings("try") // The old lock is a resource only so that it is released.
    private void copyAndDelete(Path source, Path destination) throws IOException {
        // The lock's file is left out, because opening and closing it for the copy would drop the lock.
        database.files.copy(
                source, destination, database.locator.stateDirectory().resolve(DirectoryLock.FILE_NAME));
        database.locator.setRoot(destination);
        try (DirectoryLock old = database.directoryLock()) {
            database.lockDirectory();
            database.files.delete(source);
        }
    }

    private void reopenLog() throws IOException {
        try {
            database.log.reopen(database.disk, database.locator.stateDirectory());
        } catch (IOException failure) {
            database.log.stopWriting(failure);
            throw failure;
        }
    }
}
