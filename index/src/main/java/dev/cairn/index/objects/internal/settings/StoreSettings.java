package dev.cairn.index.objects.internal.settings;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.internal.log.LogFiles;
import dev.cairn.index.objects.internal.record.ItemRecord;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Where a store is and how it is to behave, for one opening. The public options describe each setting.
 *
 * @param ringPartPower null for the stored value, or in a new store the default; the next two likewise
 * @param predecessor the {@code dbPath} of the store whose place a new one is to take
 */
public record StoreSettings(
        Path dbPath,
        Path filePath,
        Path tempPath,
        @Nullable Integer ringPartPower,
        @Nullable Integer dbPartPower,
        @Nullable Integer subdirs,
        @Nullable Path predecessor,
        int inlineLimit,
        boolean sync,
        boolean create,
        boolean readOnly,
        long scrubBytesPerSecond,
        int maxInFlightBytes,
        int diskThreads,
        Tuning tuning) {
    private static final int MIN_SEGMENT_BYTES = 256 * 1024;

    public Disk disk() {
        return tuning.disk();
    }

    public Path optionsFile() {
        return dbPath.resolve("options");
    }

    /** Nothing else says what the layout is, so a salvage needs this copy if {@link #optionsFile} is damaged. */
    public Path optionsCopy() {
        return dbPath.resolve("options.copy");
    }

    public Path logDirectory() {
        return dbPath.resolve("log");
    }

    public LogFiles logFiles(Disk disk) {
        return new LogFiles(disk, logDirectory().toAbsolutePath(), ItemRecord.LABEL_BYTES);
    }

    /** On a small disk, segments are small too, since compaction needs a reserve as large as one. */
    public int segmentBytes() {
        long diskBytes = dbPath.toFile().getTotalSpace();
        return diskBytes == 0
                ? tuning.maxSegmentBytes()
                : (int) Math.min(tuning.maxSegmentBytes(), Math.max(MIN_SEGMENT_BYTES, diskBytes / 32));
    }
}
