package dev.cairn.dbfile.query;

/** What {@link DiskUsage#forEachGroup} groups regular files by. It also gives each group its name. */
public enum Grouping {
    /** Their {@linkplain dev.cairn.dbfile.BytePath#extension extension}, which is empty for those without one. */
    EXTENSION,

    /** The numeric ID of their owner, in decimal. It is empty where the companion does not know the owner. */
    OWNER,

    /**
     * How long before the snapshot was made they were last modified, in words: {@code in the future}, and then spans
     * from {@code under a day} to {@code over 10 years}.
     */
    AGE
}
