package dev.cairn.index.files;

/** Options that change how {@link FileDatabase#open} opens a directory. */
public enum FileDatabaseOption {
    /** Neither reads nor writes the log of IDs, so that slots follow sorted path order at each opening. */
    WITHOUT_ID_LOG,

    /**
     * Skips the scan at opening, so that {@link FileDatabase#scanForChanges} can report what has changed since the
     * index was saved. If no saved index is read, as at a first opening, the directory is still scanned.
     */
    WITHOUT_SCAN,

    /**
     * Rebuilds a damaged log from its intact records instead of failing. The damaged log files are kept aside. Items
     * whose records were lost get free slots. If several have one name, none gets a slot that one of them may have had.
     * {@link FileDatabase#logWasDamagedAtOpen} says whether this happened.
     */
    REBUILD_IF_DAMAGED
}
