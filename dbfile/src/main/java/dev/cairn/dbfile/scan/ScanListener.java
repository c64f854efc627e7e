package dev.cairn.dbfile.scan;

import dev.cairn.dbfile.BytePath;

/** Receives a scan's progress and warnings, on the thread that started it. An exception from it ends the scan. */
public interface ScanListener {

    /** Called as each phase begins and ends, and about ten times a second in between. */
    default void progress(Progress progress) {}

    /** Called for each entry that could not be recorded, entered or hashed, in the order of the snapshot. */
    default void skipped(Skipped skipped) {}

    /**
     * Called by an update for each file that has other content under the same time, which may be damage. Later updates
     * name the file again, until it is restored or {@linkplain Notice.SuspectForgotten forgotten}.
     */
    default void suspect(BytePath path) {}

    /**
     * Called at the end of a verification for each disk that seems to be absent, or to have another in its place. Its
     * files have been reported as missing or modified, and may be neither.
     *
     * @param top a mount point, or {@link BytePath#ROOT}
     * @param reason what shows it, in words for the user
     */
    default void diskMissing(BytePath top, String reason) {}

    /** Called for anything else that the user should know. */
    default void notice(Notice notice) {}
}
