package dev.cairn.dbfile.query;

import dev.cairn.dbfile.internal.usage.Ages;
import java.util.List;

/** What {@link DiskUsage#forEachGroup} puts regular files together by, and so what the name of a group is. */
public enum Grouping {
    /** Their {@linkplain dev.cairn.dbfile.BytePath#extension extension}, which is empty for those without one. */
    EXTENSION,

    /** The numeric ID of their owner, in decimal. It is empty for those of which the companion knows nothing. */
    OWNER,

    /** How long before the snapshot was made they were last modified, as one of {@link #AGES}. */
    AGE;

    /** The names of the groups by {@link #AGE}, from the newest to the oldest. */
    public static final List<String> AGES = Ages.NAMES;
}
