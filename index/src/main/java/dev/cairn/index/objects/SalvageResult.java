package dev.cairn.index.objects;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * What {@link IndexDb#salvage} did.
 *
 * @param recordCount of intact records that it kept
 * @param damagedLog the directory that now has the damaged files, unchanged
 */
public record SalvageResult(long recordCount, Path damagedLog) {
    /**
     * The text file, beside the damaged log, that lists each key whose newest record is lost or may be. Each line has a
     * key as {@link ObjectKey#toString} gives it. The file is durable before the salvage takes effect.
     */
    public Path rolledBackList() {
        return damagedLog.resolveSibling(damagedLog.getFileName() + ".rolled-back");
    }

    /**
     * The keys in the {@linkplain #rolledBackList list}. Each may now have an older state than it had, or none, and an
     * object that was deleted may be back. The stream reads the file as it goes, and must be closed.
     */
    @SuppressWarnings("StreamResourceLeak") // The caller closes it.
    public Stream<ObjectKey> rolledBackKeys() throws IOException {
        return Files.lines(rolledBackList())
                .map(line -> ObjectKey.of(line.substring(0, 32), Integer.parseInt(line.substring(33), 16)));
    }
}
