package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.BytePath;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Optional;

/**
 * Something that a scan had to pass over. A directory keeps its own entry and lacks its contents; a file that could not
 * be hashed stays pending.
 *
 * @param path relative to the root
 * @param reason why it was passed over
 * @param cause the failure, if a call failed
 */
public record Skipped(BytePath path, Reason reason, Optional<IOException> cause) {

    /** Why something was passed over. */
    public enum Reason {
        /**
         * It was gone by the time it was reached. This does not make the scan
         * {@linkplain ScanResult#isComplete incomplete}.
         */
        VANISHED,
        /** It could not be read. */
        UNREADABLE,
        /** Its type, size or time is no longer what its entry says, so a digest would not describe that entry. */
        CHANGED
    }

    /** For a directory whose contents are out of sight, although no call has failed on it. */
    static Skipped unseen(BytePath path, String why) {
        return new Skipped(path, Reason.UNREADABLE, Optional.of(new FileSystemException(path.toString(), null, why)));
    }

    static Skipped because(byte[] path, IOException cause) {
        boolean gone = cause instanceof NoSuchFileException || cause instanceof NotDirectoryException;
        return new Skipped(BytePath.of(path), gone ? Reason.VANISHED : Reason.UNREADABLE, Optional.of(cause));
    }
}
