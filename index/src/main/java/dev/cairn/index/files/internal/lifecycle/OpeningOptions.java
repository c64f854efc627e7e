package dev.cairn.index.files.internal.lifecycle;

/**
 * How a database is opened.
 *
 * @param readOnly whether it writes and locks nothing
 * @param logged whether it uses the log of IDs
 * @param scans whether it scans for changes even if the log is whole
 * @param mayRebuild whether it makes do with the intact records of a damaged log
 */
public record OpeningOptions(boolean readOnly, boolean logged, boolean scans, boolean mayRebuild) {}
