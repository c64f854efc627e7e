package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.BytePath;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;

/**
 * Receives a scan's progress and warnings, always on the thread that started it. An exception from it ends the scan.
 */
public interface ScanListener {

    /** Called as each phase begins and ends, and about ten times a second in between. */
    default void progress(Progress progress) {}

    /** Called for each entry that could not be recorded, entered or hashed, in the order of the snapshot. */
    default void skipped(Skipped skipped) {}

    /** Called if the snapshot was written but its index could not be, which costs only speed. */
    default void indexNotWritten(IOException cause) {}

    /** Called if the snapshot has a companion file that cannot be used, so that the work goes on as if it had none. */
    default void companionIgnored(IOException cause) {}

    /** Called if no companion file will be written, as when a file that is none has its name. */
    default void companionNotWritten(IOException cause) {}

    /** Called if an update has no filters and the snapshot had some, so that it will gain what they left out. */
    default void filtersDropped() {}

    /** Called by an update for each file that has other content under the same time, or still has. */
    default void suspect(BytePath path) {}

    /**
     * Called by an update for each file that has other content under the same time, as shown by the checksum of a recorded
     * digest that is itself damaged. Later updates take the file as it is. Unless this is overridden, it calls {@link #suspect}.
     */
    default void suspectWithoutDigest(BytePath path) {
        suspect(path);
    }

    /** Called instead of {@link #suspect} by an update that is to {@linkplain UpdateOptions#accept accept} such files. */
    default void accepted(BytePath path) {}

    /** Called by an update for each suspect file that has gone from the tree, and whose digests go with it. */
    default void suspectDropped(BytePath path) {}

    /**
     * Called by an update for each suspect file that it no longer records, although the file has not gone, as when a filter
     * excludes it. Unless this is overridden, it calls {@link #suspectDropped}.
     */
    default void suspectLeftOut(BytePath path) {
        suspectDropped(path);
    }

    /** Called before the walk for each suspect file of a snapshot that a scan is to replace, which will then pass for sound. */
    default void suspectForgotten(BytePath path) {}

    /**
     * Called at the end of a verification for each disk that seems to be absent, or to have another in its place. Its files
     * have been reported as missing or modified, and may be neither.
     *
     * @param top a mount point, or {@link BytePath#ROOT}
     * @param reason what shows it, in words for the user
     */
    default void diskMissing(BytePath top, String reason) {}

    /** Called if an update was not told to rehash, and finishes a stopped one that was. Deleting the file gives that up. */
    default void rehashContinued(Path progressFile) {}

    /** Called if an update takes the digests of some files from one that was stopped, and does not read them again. */
    default void progressReused(long fileCount, Instant stopped) {}

    /** Called if a rehash starts from the beginning, because the update before it was stopped more than eight days ago. */
    default void progressExpired(Instant stopped) {}

    /** Called when an update has replaced the snapshot. */
    default void updated(UpdateSummary summary) {}
}
