package dev.cairn.index.files;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.core.internal.tree.MountTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongPredicate;

/** Takes the {@link Fingerprint} of a file. Safe for many threads. */
final class Fingerprinter {
    private final Map<Long, Boolean> hasStableInodesByDevice = new ConcurrentHashMap<>();
    private final LongPredicate hasStableInodes;

    Fingerprinter() {
        this(Fingerprinter::isMountedWithStableInodes);
    }

    /** Tests stand in for FUSE and FAT with this, which is asked about devices. */
    Fingerprinter(LongPredicate hasStableInodes) {
        this.hasStableInodes = hasStableInodes;
    }

    /** Returns {@link Fingerprint#NONE} if the file cannot be examined. */
    Fingerprint of(Path file) {
        try {
            return of(FileStatus.of(file));
        } catch (IOException goneOrHidden) {
            return Fingerprint.NONE;
        }
    }

    Fingerprint of(FileStatus file) {
        boolean stable = hasStableInodesByDevice.computeIfAbsent(file.device(), hasStableInodes::test);
        return new Fingerprint(stable ? file.inode() : 0, file.createdEpochNanos(), stamp(file));
    }

    /** The log holds this hash, so it must never change. */
    private static long stamp(FileStatus file) {
        // Whole seconds come from an archive or from FAT, where many files share one, so the birth must agree too.
        long fraction = file.modifiedNanos() != 0 ? file.modifiedNanos() : file.createdEpochNanos();
        return Hashing.mix(hashOfSizeAndSeconds(file), fraction) | 1;
    }

    static long hashOfSizeAndSeconds(FileStatus file) {
        return Hashing.mix(Hashing.mix(0, file.sizeBytes()), file.modifiedSeconds());
    }

    /** Where the file system keeps no time of birth, a fingerprint has that of modification in its place. */
    static boolean knowsBirth(FileStatus file) {
        return file.bornEpochNanos() != 0 || file.createdEpochNanos() != file.modifiedEpochNanos();
    }

    private static boolean isMountedWithStableInodes(long device) {
        return MountTable.read().mounts().stream()
                .noneMatch(mount -> mount.device() == device && !mount.hasStableInodes());
    }

    /** A device's number may go to another file system once it is unmounted. */
    void forgetMounts() {
        hasStableInodesByDevice.clear();
    }
}
