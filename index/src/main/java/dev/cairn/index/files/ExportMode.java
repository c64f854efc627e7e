package dev.cairn.index.files;

/** What becomes of an item that is exported. */
public enum ExportMode {
    /** It stays. */
    COPY,
    /** It leaves the database, once it is durable at the destination. */
    MOVE
}
