package dev.cairn.dbfile.internal.checks;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;

/** Recognises the snapshot of a single file, whose only entry is {@code .} and is no directory. */
public final class FileRoots {
    private FileRoots() {}

    public static boolean hasFileAsRoot(Snapshot snapshot) throws SnapshotFormatException {
        EntryCursor top = snapshot.cursor();
        return snapshot.entryCount() == 1
                && top.next()
                && top.type() != FileType.DIRECTORY
                && top.path().equals(BytePath.ROOT);
    }
}
