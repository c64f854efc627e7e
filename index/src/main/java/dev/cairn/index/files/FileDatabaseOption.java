package dev.cairn.index.files;

/** Departures from how {@link FileDatabase#open} usually opens a directory. */
public enum FileDatabaseOption {
    /** Neither reads nor writes the log of IDs, so that slots follow sorted path order at each opening. */
    WITHOUT_ID_LOG,

    /** Leaves a saved index as it is, for {@link FileDatabase#scanForChanges} to compare. A first opening still scans. */
    WITHOUT_SCAN,

    /** If the log is damaged, keeps its intact records and the damaged files. Items that it lost get new slots. */
    REBUILD_IF_DAMAGED
}
