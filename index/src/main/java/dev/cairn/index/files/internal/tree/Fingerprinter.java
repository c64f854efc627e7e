package dev.cairn.index.files.internal.tree;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.core.internal.tree.MountTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongPredicate;

/** Takes the {@link Fingerprint} of a file. Safe for many threads. */
public final class Fingerprinter {
    private final Map<Long, Boolean> hasStableInodesByDevice = new ConcurrentHashMap<>();
    private final LongPredicate hasStableInodes;

    public Fingerprinter() {
        this(Fingerprinter::isMountedWithStableInodes);
    }

    /** Takes the test of whether a device keeps its inode numbers, so that tests can imitate FUSE and FAT. */
    public Fingerprinter(LongPredicate hasStableInodes) {
        this.hasStableInodes = hasStableInodes;
    }

    /** Returns {@link Fingerprint#NONE} if the file cannot be examined. */
    public Fingerprint of(Path file) {
        try {
            return of(FileStatus.of(file));
        } catch (IOException goneOrHidden) {
            return Fingerprint.NONE;
        }
    }

    public Fingerprint of(FileStatus file) {
        boolean stable = hasStableInodesByDevice.computeIfAbsent(file.device(), hasStableInodes::test);
        return new Fingerprint(stable ? file.inode() : 0, file.createdEpochNanos(), stamp(file));
    }

    /** The log holds this hash, so it must never change. */
    private static long stamp(FileStatus file) {
        // Many files from an archive or on FAT share a time in whole seconds, so their births tell them apart.
        long fraction = file.modifiedNanos() != 0 ? file.modifiedNanos() : file.createdEpochNanos();
        return Hashing.mix(hashOfSizeAndSeconds(file), fraction) | 1;
    }

    public static long hashOfSizeAndSeconds(FileStatus file) {
        return Hashing.mix(Hashing.mix(0, file.sizeBytes()), file.modifiedSeconds());
    }

    /** Whether a status has a real time of birth. Where there is none, it holds the time of modification instead. */
    public static boolean knowsBirth(FileStatus file) {
        return file.bornEpochNanos() != 0 || file.createdEpochNanos() != file.modifiedEpochNanos();
    }

    private static boolean isMountedWithStableInodes(long device) {
        return MountTable.read().mounts().stream()
                .noneMatch(mount -> mount.device() == device && !mount.hasStableInodes());
    }

    /** Forgets which devices keep their inode numbers, since a device number can be reused after an unmount. */
    public void forgetMounts() {
        hasStableInodesByDevice.clear();
    }
}
