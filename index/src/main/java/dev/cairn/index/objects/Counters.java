package dev.cairn.index.objects;

/**
 * What a store holds. Under load the numbers need not be from one instant.
 *
 * @param objectCount of items with content
 * @param tombstoneCount of the other items
 * @param liveBytes of the log that describe those items
 * @param deadBytes of the log that compaction would free
 * @param offHeapBytes that the tables take
 */
public record Counters(long objectCount, long tombstoneCount, long liveBytes, long deadBytes, long offHeapBytes) {}
