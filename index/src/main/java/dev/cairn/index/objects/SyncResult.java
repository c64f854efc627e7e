package dev.cairn.index.objects;

/**
 * What {@link IndexDb#syncFrom} did.
 *
 * @param partitionCount of the source's partitions that hold anything
 * @param differingPartitionCount of those whose items it compared, because their digests differed
 * @param updatedCount of the items that were new to the target, or newer than its own
 * @param repairedCount of the items that were damaged in the target, and now are not
 * @param failedCount of the items that it could not bring over, each of which the listener heard of
 */
public record SyncResult(
        long partitionCount, long differingPartitionCount, long updatedCount, long repairedCount, long failedCount) {}
