package dev.cairn.index.files;

/** What becomes of an item that is exported. */
public enum ExportMode {
    /** The item stays in the database, and a copy is made. */
    COPY,
    /** The item leaves the database, once it is durable at the destination. */
    MOVE
}
