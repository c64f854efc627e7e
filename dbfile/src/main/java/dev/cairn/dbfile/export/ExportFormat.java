package dev.cairn.dbfile.export;

/** The formats that an {@link Exporter} writes. */
public enum ExportFormat {
    /** A header and a row for each entry. A path that a spreadsheet would take for a formula gets {@code ./} first. */
    CSV,

    /** One document, with the snapshot's details and its entries. A path that is not UTF-8 also has {@code pathBase64}. */
    JSON,

    /**
     * One JSON object a line for each entry. It has the fields of an entry in {@link #JSON}, and the snapshot's root.
     */
    JSON_LINES,

    /**
     * The hashed files, for {@code hashdeep -a -k}. It needs SHA-1 or SHA-256 digests, and leaves out pending files and
     * names with a line break.
     */
    HASHDEEP,

    /**
     * The tree, for {@code ncdu -f}. Disk usage, hard links and owners come from the snapshot's companion file. Without
     * one, disk usage is given as the size.
     */
    NCDU
}
