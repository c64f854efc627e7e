package dev.cairn.index.objects.internal.settings;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.internal.log.RecordLog;
import java.time.Duration;

/**
 * The settings that no user chooses. Tests change them, to fail the disk or to get in a few commits what takes a real
 * store gigabytes and hours.
 *
 * @param maxSegmentBytes the size of the log's segments, unless the disk is small
 * @param checkpointTailBytes how long the log's tail must be, at least, before a checkpoint is written unasked
 * @param worksInBackground whether the store compacts, writes checkpoints and scrubs while it is open, unasked
 * @param upkeepDelay how long after the opening the store begins to load its tables and to scrub
 * @param scrubPause how long the scrub rests between two readings of the log
 */
public record Tuning(
        Disk disk,
        int maxSegmentBytes,
        int deletionReserveBytes,
        long checkpointTailBytes,
        boolean worksInBackground,
        Duration upkeepDelay,
        Duration scrubPause) {
    public static final Tuning DEFAULT = new Tuning(
            Disk.system(),
            RecordLog.DEFAULT_SEGMENT_BYTES,
            256 * 1024,
            32 << 20,
            true,
            Duration.ofSeconds(1),
            Duration.ofHours(1));
}
