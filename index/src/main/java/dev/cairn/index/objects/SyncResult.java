package dev.cairn.index.objects;

/**
 * What {@link IndexDb#syncFrom} did.
 *
 * @param partitionCount how many of the source's partitions hold anything
 * @param differingPartitionCount how many of those were compared item by item, because their digests differed
 * @param updatedCount how many items were new to the target, or newer than its own
 * @param repairedCount how many items were damaged in the target, and now are not
 * @param failedCount how many items could not be brought over; the listener heard of each
 */
public record SyncResult(
        long partitionCount, long differingPartitionCount, long updatedCount, long repairedCount, long failedCount) {}
