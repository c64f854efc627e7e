package dev.cairn.dbfile;

import java.nio.file.Path;
import java.util.NoSuchElementException;

/** {@link Snapshot#entry(EntryId)} was given an ID that the snapshot does not have. */
public final class UnknownIdException extends NoSuchElementException {
    private static final long serialVersionUID = 1;

    UnknownIdException(Path file, EntryId id) {
        super(file + ": no entry has the ID " + id);
    }
}
