package dev.cairn.tools.files;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.files.FileDatabase;
import dev.cairn.index.files.FileDatabaseOption;
import dev.cairn.index.files.Leftover;
import dev.cairn.index.files.ScanReport;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ErrorReport;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.PathText;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;

/** The database of an existing directory, for one command. If it is damaged, the error says how to rebuild it. */
record OpenedDatabase(FileDatabase db, Console console) implements Closeable {
    private static final String NOT_SAVED = "the index of an item that is new here is not saved, and may change";

    static OpenedDatabase open(Path root, boolean readOnly, Console console, FileDatabaseOption... options)
            throws IOException {
        try {
            FileDatabase db =
                    readOnly ? FileDatabase.openReadOnly(root, options) : FileDatabase.open(root.toRealPath(), options);
            return new OpenedDatabase(db, console);
        } catch (StoreFormatException failure) {
            if (failure.problem() != StoreFormatException.Problem.DAMAGED) {
                throw failure;
            }
            throw new FileSystemException(
                    failure.getFile(), null, failure.getReason() + "; see 'cairn files rescan --rebuild'");
        }
    }

    /** Falls back on reading if the disk is read-only or full, or the database is another user's or in use. */
    static OpenedDatabase forWritingIfPossible(Path root, Console console, FileDatabaseOption... options)
            throws IOException {
        try {
            return open(root, false, console, options);
        } catch (IOException cannotWrite) {
            OpenedDatabase opened = open(root, true, console, options);
            console.complain("reading only (" + ErrorReport.reason(cannotWrite) + "); " + NOT_SAVED);
            return opened;
        }
    }

    /** Warns of unsaved IDs, unreadable directories and leftover temporaries, and returns the exit status. */
    int reportProblems(List<ScanReport.Unreadable> unreadable) {
        if (db.hasUnsavedChanges()) {
            console.complain("cannot write to the log of IDs, perhaps because the disk is full; " + NOT_SAVED);
        }
        for (ScanReport.Unreadable directory : unreadable) {
            console.complain(PathText.of(directory.path()) + ": " + ErrorReport.reason(directory.cause()));
        }
        for (Leftover leftover : db.leftovers()) {
            console.complain(PathText.of(leftover.path()) + ": cannot delete this temporary: "
                    + ErrorReport.reason(leftover.cause()));
        }
        return unreadable.isEmpty() ? ExitStatus.DONE : ExitStatus.INCOMPLETE;
    }

    @Override
    public void close() throws IOException {
        db.close();
    }
}
