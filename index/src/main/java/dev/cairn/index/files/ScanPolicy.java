package dev.cairn.index.files;

/** What a scan does with what it finds on the disk and not in the index. What is gone always leaves the index. */
public enum ScanPolicy {
    /** Reports it, with the ID that it would get. */
    DETECT_ONLY,
    /** Reports it and indexes it. */
    ADD_NEW,
    /** Deletes it from the disk. It counts as a change, and is not reported as added. */
    REMOVE_NEW
}
