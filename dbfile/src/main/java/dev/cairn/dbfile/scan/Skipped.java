package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.BytePath;
import java.io.IOException;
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
 * @param evidence for {@link Reason#DISK_MISSING}, what shows it, in words for the user
 */
public record Skipped(BytePath path, Reason reason, Optional<IOException> cause, Optional<String> evidence) {

    /** Why something was passed over. */
    public enum Reason {
        /** It was gone when it was reached. The scan is still {@linkplain ScanResult#isComplete complete}. */
        VANISHED,
        /** It could not be read. */
        UNREADABLE,
        /** Its type, size or time is no longer what its entry says, so a digest would not describe that entry. */
        CHANGED,
        /** It is the root or a mount point, and its disk seems to be absent or to have another in its place. */
        DISK_MISSING,
        /**
         * It is a recorded directory that went away while an update walked the tree. The update keeps what it held,
         * because it may only have been renamed.
         */
        DIRECTORY_LOST
    }

    static Skipped of(BytePath path, Reason reason) {
        return new Skipped(path, reason, Optional.empty(), Optional.empty());
    }

    static Skipped diskMissing(BytePath top, String evidence) {
        return new Skipped(top, Reason.DISK_MISSING, Optional.empty(), Optional.of(evidence));
    }

    static Skipped because(BytePath path, IOException cause) {
        Reason reason = meansGone(cause) ? Reason.VANISHED : Reason.UNREADABLE;
        return new Skipped(path, reason, Optional.of(cause), Optional.empty());
    }

    /** Whether a failure shows that nothing is at a path any more. */
    static boolean meansGone(IOException failure) {
        return failure instanceof NoSuchFileException || failure instanceof NotDirectoryException;
    }
}
