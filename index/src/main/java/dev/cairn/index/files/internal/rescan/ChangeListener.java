package dev.cairn.index.files.internal.rescan;

/** Hears what a scan finds. An item's ID and path can be read from the tree only during the call that names it. */
public interface ChangeListener {
    /** For a scan whose changes need no list, which could fill the heap. */
    ChangeListener IGNORE = new ChangeListener() {};

    default void removed(int item) {}

    default void added(int item) {}

    /** Hears of a new entry that cannot be an item, and that nothing protects from deletion. Parents come first. */
    default void stranger(int item) {}
}
