package dev.cairn.dbfile.scan;

import java.io.IOException;

/**
 * Receives a scan's progress and warnings, always on the thread that started it. An exception from it ends the scan.
 */
public interface ScanListener {

    /** Called as each phase begins and ends, and about ten times a second in between. */
    default void progress(Progress progress) {}

    /** Called for each entry that could not be recorded, entered or hashed, in the order of the snapshot. */
    default void skipped(Skipped skipped) {}

    /** Called if the snapshot was written but its ID index could not be, which costs only speed. */
    default void indexNotWritten(IOException cause) {}
}
