package dev.cairn.dbfile.export;

/** The formats that an {@link Exporter} writes. */
public enum ExportFormat {
    /** A header and a row for each entry. A path that a spreadsheet would take for a formula gets {@code ./} first. */
    CSV,

    /** One document, with the snapshot's details and entries. A path that is not UTF-8 also has {@code pathBase64}. */
    JSON,

    /** A line for each entry: an object with its fields in {@link #JSON}, and the snapshot's root. */
    JSON_LINES,

    /**
     * The hashed files, for {@code hashdeep -a -k}. It needs SHA-1 or SHA-256 digests, and leaves out files without a
     * sound one and names with a line break.
     */
    HASHDEEP,

    /**
     * The tree, for {@code ncdu -f}. Disk usage, hard links and owners come from the snapshot's companion file. Without
     * one, disk usage is given as the size.
     */
    NCDU,
    /** As {@link #SHA256SUM}, for SHA-1. */
    SHA1SUM,
    /**
     * The list that {@code sha256sum -c} checks. It needs SHA-256 digests, and leaves out files without a sound one. A
     * suspect file gets its digest from before the damage, so do not rely on the list if suspects {@linkplain
     * dev.cairn.dbfile.query.Suspects#mayBeHidden may be hidden}.
     */
    SHA256SUM,
    /** As {@link #SHA256SUM}, for SHA-512. */
    SHA512SUM
}
