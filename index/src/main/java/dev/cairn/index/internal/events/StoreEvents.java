package dev.cairn.index.internal.events;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import java.io.IOException;
import java.nio.file.Path;
import jdk.jfr.FlightRecorder;

/**
 * Runs the slow steps of a store, and times them once a flight recording has been started. Until then no event class is
 * loaded, because that would slow the start of a short command, and a trimmed runtime may have no recorder at all.
 */
public final class StoreEvents {
    private static final boolean HAS_RECORDER =
            ModuleLayer.boot().findModule("jdk.jfr").isPresent();

    interface Sync {
        void run() throws IOException;
    }

    private StoreEvents() {}

    public static void sync(DiskFile file, Path path) throws IOException {
        timeSync(path, file::sync);
    }

    public static void syncDirectory(Disk disk, Path directory) throws IOException {
        timeSync(directory, () -> disk.syncDirectory(directory));
    }

    private static void timeSync(Path path, Sync sync) throws IOException {
        if (mayBeRecording()) {
            SyncEvent.time(path, sync);
        } else {
            sync.run();
        }
    }

    /** Runs the compaction of one segment, which returns how many bytes it copied. */
    public static void compact(Path segment, ThrowingSupplier<Long, IOException> compaction) throws IOException {
        if (mayBeRecording()) {
            CompactionEvent.time(segment, compaction);
        } else {
            compaction.get();
        }
    }

    private static boolean mayBeRecording() {
        return HAS_RECORDER && FlightRecorder.isInitialized();
    }
}
