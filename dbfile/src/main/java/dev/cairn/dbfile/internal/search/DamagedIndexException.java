package dev.cairn.dbfile.internal.search;

/** Part of a search index cannot be used. It never reaches a user: the search does without that part. */
final class DamagedIndexException extends Exception {
    private static final long serialVersionUID = 1;

    DamagedIndexException(String message) {
        super(message, null, false, false);
    }
}
