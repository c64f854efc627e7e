package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.BytePath;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;

/**
 * Something that the user of a {@link TreeScanner} should know, although the work goes on. Later releases may add
 * kinds, so give a {@code switch} over them a default.
 */
public sealed interface Notice {

    /** The snapshot has a companion file that cannot be used, so the work goes on as if it had none. */
    record CompanionIgnored(IOException cause) implements Notice {}

    /** No companion file will be written, for example because another kind of file has its name. */
    record CompanionNotWritten(IOException cause) implements Notice {}

    /** The snapshot was written but its index could not be, which costs only speed. */
    record IndexNotWritten(IOException cause) implements Notice {}

    /** An update has no filters and the snapshot had some, so the snapshot will gain what they left out. */
    record FiltersDropped() implements Notice {}

    /** A file is {@linkplain ScanListener#suspect suspect}, and the new snapshot will not remember that. */
    record SuspectForgotten(BytePath path, Reason reason) implements Notice {
        /** Why the suspicion ends. */
        public enum Reason {
            /** The update was told to {@linkplain UpdateOptions#accept accept} the file's present content. */
            ACCEPTED,
            /** The file has gone from the tree. */
            GONE,
            /** The file is still there, but the update does not record it, as when a filter excludes it. */
            LEFT_OUT,
            /** A scan is about to {@linkplain TreeScanner#scanReplacing replace} the whole snapshot. */
            SNAPSHOT_REPLACED,
            /**
             * Only the checksum of a damaged digest shows that the content has changed, so there is no earlier digest
             * to keep. The next call to the listener is {@link ScanListener#suspect}, for the same file.
             */
            DIGEST_DAMAGED
        }
    }

    /** An update that was not told to rehash is finishing a stopped one that was. Deleting the file gives that up. */
    record RehashContinued(Path progressFile) implements Notice {}

    /** An update takes the digests of some files from one that was stopped, and does not read those files again. */
    record ProgressReused(long fileCount, Instant stopped) implements Notice {}

    /** A rehash starts from the beginning, because the update before it was stopped more than eight days ago. */
    record ProgressExpired(Instant stopped) implements Notice {}
}
