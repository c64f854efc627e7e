package dev.cairn.dbfile.scan;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.tree.MountTable;
import dev.cairn.dbfile.HashAlgorithm;
import java.time.ZoneId;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The settings that a {@link TreeScanner.Builder} collected. Only tests change the disk and the mounts. */
record ScanSettings(
        @Nullable HashAlgorithm algorithm,
        WalkScope scope,
        boolean companion,
        ThreadCount threads,
        ZoneId zone,
        ScanListener listener,
        Disk disk,
        Supplier<MountTable> mounts) {
    ScanSettings with(@Nullable HashAlgorithm otherAlgorithm, WalkScope otherScope) {
        return new ScanSettings(otherAlgorithm, otherScope, companion, threads, zone, listener, disk, mounts);
    }

    /** Reading the files of /proc and its like may never end, so a scan that hashes stays out of them. */
    boolean skipsVirtual() {
        return algorithm != null || scope.skipsVirtual();
    }
}
