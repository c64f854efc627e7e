package dev.cairn.index.objects;

/** What {@link IndexDb#apply} did. */
public enum ApplyResult {
    /** Nothing: the store already knew all that the state says. */
    UNCHANGED,
    /** The item is new here, or has a newer version or more metadata than before. */
    UPDATED,
    /** The item's record was damaged, or its content corrupt or missing, and now it is sound. */
    REPAIRED
}
