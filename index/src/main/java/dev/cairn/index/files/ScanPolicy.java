package dev.cairn.index.files;

/**
 * What a scan does with entries that are on the disk and not in the index. Under every policy, items that are gone from
 * the disk are lost. An entry counts as new until it is indexed, also if it is an item that has moved or come back.
 */
public enum ScanPolicy {
    /** Reports each new entry with the ID that it would get, and does not index it. */
    DETECT_ONLY,
    /** Reports each new entry, and indexes it. */
    ADD_NEW,
    /**
     * Deletes each new entry from the disk. It counts as a change, and is not reported as added. An item that has moved
     * or come back is indexed instead, as is a file with the name of a lost one, a disk that has been mounted and not
     * yet indexed, a folder that cannot be listed, one that holds another database, and the folders that lead to any of
     * these.
     */
    REMOVE_NEW
}
