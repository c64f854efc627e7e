package dev.cairn.dbfile.scan.internal.walk;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.tree.MountTable;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.scan.internal.threads.ThreadCount;
import java.time.ZoneId;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a scan is to record, and how. Only tests change the disk and the mounts. */
public record ScanSettings(
        @Nullable HashAlgorithm algorithm,
        WalkScope scope,
        boolean companion,
        ThreadCount threads,
        ZoneId zone,
        Disk disk,
        Supplier<MountTable> mounts) {
    public ScanSettings {
        // Reading the files of /proc and its like may never end, so a scan that hashes stays out of them.
        if (algorithm != null) {
            scope = new WalkScope(scope.filter(), scope.oneFileSystem(), true);
        }
    }

    public ScanSettings with(@Nullable HashAlgorithm otherAlgorithm, WalkScope otherScope, boolean withCompanion) {
        return new ScanSettings(otherAlgorithm, otherScope, withCompanion, threads, zone, disk, mounts);
    }
}
