package dev.cairn.index.objects.internal.commit;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.DiskFile;
import dev.cairn.index.internal.store.StoreDirectory;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;

/** A file that only takes up space, which it gives back when the disk is full. {@link LogSpace} locks it. */
final class Reserve {
    private static final int CHUNK_BYTES = 64 * 1024;

    private final Disk disk;
    private final Path path;
    private volatile long sizeBytes;

    Reserve(Disk disk, Path path) throws IOException {
        this.disk = disk;
        this.path = path;
        this.sizeBytes = Files.exists(path) ? Files.size(path) : 0;
    }

    long sizeBytes() {
        return sizeBytes;
    }

    /** Grows the file, and keeps what it could get even if that fails. */
    void fillTo(long wantedBytes) throws IOException {
        if (sizeBytes >= wantedBytes) {
            return;
        }
        if (!Files.exists(path)) {
            disk.create(path).close();
            sizeBytes = 0;
        }
        try (DiskFile file = disk.openShared(path)) {
            fill(file, sizeBytes, wantedBytes);
        } finally {
            sizeBytes = Files.size(path);
        }
    }

    private static void fill(DiskFile file, long from, long to) throws IOException {
        byte[] chunk = new byte[(int) Math.min(CHUNK_BYTES, to - from)];
        for (long at = from; at < to; at += chunk.length) {
            // Zeros would take no space on a file system that compresses.
            ThreadLocalRandom.current().nextBytes(chunk);
            file.write(ByteBuffer.wrap(chunk, 0, (int) Math.min(chunk.length, to - at)), at);
        }
    }

    /** Of two stores that shared the file, either could use up the other's reserve. */
    void unshare() {
        StoreDirectory.unshare(disk, path, file -> fill(file, 0, sizeBytes));
    }

    /** Gives up to so many bytes back to the disk, and returns false if it has none. */
    boolean release(long bytes) throws IOException {
        if (sizeBytes == 0 || !Files.exists(path)) {
            sizeBytes = 0;
            return false;
        }
        long rest = Math.max(0, sizeBytes - bytes);
        try (DiskFile file = disk.openShared(path)) {
            file.truncate(rest);
        }
        sizeBytes = rest;
        return true;
    }
}
