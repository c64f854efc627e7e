package dev.cairn.index.objects;

/**
 * What a store holds. Under load the numbers need not be from one instant.
 *
 * @param objectCount how many items have content
 * @param tombstoneCount how many items are tombstones
 * @param liveBytes the size of those items' records in the log
 * @param deadBytes how much of the log a compaction would free
 * @param offHeapBytes how much memory the tables take
 */
public record Counters(long objectCount, long tombstoneCount, long liveBytes, long deadBytes, long offHeapBytes) {}
