package dev.cairn.dbfile.query;

/** What {@link DiskUsage#forEachGroup} puts regular files together by, and so what the name of a group is. */
public enum Grouping {
    /** Their {@linkplain dev.cairn.dbfile.BytePath#extension extension}, which is empty for those without one. */
    EXTENSION,

    /** The numeric ID of their owner, in decimal. It is empty for those of which the companion knows nothing. */
    OWNER,

    /**
     * How long before the snapshot was made they were last modified, in words: {@code in the future}, and then spans from
     * {@code under a day} to {@code over 10 years}.
     */
    AGE
}
