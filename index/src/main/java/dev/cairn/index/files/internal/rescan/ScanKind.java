package dev.cairn.index.files.internal.rescan;

/** Why a scan is made, which settles what it indexes and how far it looks. */
public enum ScanKind {
    /** Indexes all that it finds. */
    ADD_NEW(Admits.ALL),
    /** Does the same after damage to the log, and retires the slots that may have belonged to other files. */
    REBUILD(Admits.ALL),
    /** Indexes nothing new. */
    DETECT(Admits.NOTHING),
    /** Indexes nothing new, and looks far enough to be sure which entries are strangers. */
    FIND_STRANGERS(Admits.NOTHING),
    /** Indexes all but the strangers, which the caller is about to delete. */
    KEEP_OUT_STRANGERS(Admits.ALL_BUT_STRANGERS),
    /** Indexes a directory that the database has just made by copying. */
    AFTER_COPY(Admits.ALL),
    /** Finds what has left a directory that the database is about to remove. */
    BEFORE_REMOVAL(Admits.NOTHING);

    /** Which arrivals are indexed. One that replaces an item at its own path always is. */
    enum Admits {
        ALL,
        ALL_BUT_STRANGERS,
        NOTHING
    }

    final Admits admits;

    ScanKind(Admits admits) {
        this.admits = admits;
    }

    boolean seeksStrangers() {
        return this == FIND_STRANGERS || this == KEEP_OUT_STRANGERS;
    }

    /** Whether the scan is part of the database's own change to a directory, and so looks for no moved items. */
    boolean isOwnWork() {
        return this == AFTER_COPY || this == BEFORE_REMOVAL;
    }
}
