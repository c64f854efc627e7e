package dev.cairn.index.objects;

import dev.cairn.core.internal.io.Disk;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** Names, places and removes the files that hold objects' content. */
final class ContentFiles {
    private static final String DIRECTORY_PREFIX = "index.db.dir.";

    final Disk disk;
    private final boolean sync;
    private final Path tempPath;
    private final String tempPrefix;
    private final List<Path> directories = new ArrayList<>();

    /** From a random start, so that an upload that outlived an earlier opening cannot delete one of ours. */
    private final AtomicLong tempCount =
            new AtomicLong(ThreadLocalRandom.current().nextLong() >>> 2);

    ContentFiles(IndexDbOptions options, StoreLayout layout) {
        this.disk = options.disk;
        this.sync = options.sync;
        this.tempPath = options.tempPath;
        // Stores may share a temporary directory, and each sweeps only its own.
        this.tempPrefix = "cairn-" + HexFormat.of().toHexDigits(layout.storeId()) + "-";
        for (int i = 0; i < layout.subdirs(); i++) {
            directories.add(
                    options.filePath.resolve(DIRECTORY_PREFIX + HexFormat.of().toHexDigits((byte) i)));
        }
    }

    static boolean anyExist(Path filePath) throws IOException {
        if (!Files.isDirectory(filePath)) {
            return false;
        }
        try (Stream<Path> directories = Files.list(filePath)) {
            return directories.anyMatch(
                    directory -> String.valueOf(directory.getFileName()).startsWith(DIRECTORY_PREFIX));
        }
    }

    /** Makes any missing directories, and removes the temporaries that a crash left. */
    void prepare(Path filePath) throws IOException {
        disk.createDirectories(tempPath);
        disk.createDirectories(filePath);
        for (Path directory : directories) {
            if (!Files.isDirectory(directory)) {
                disk.createDirectory(directory);
            }
        }
        disk.syncDirectory(filePath);
        try (DirectoryStream<Path> leftovers = Files.newDirectoryStream(tempPath, tempPrefix + "*")) {
            for (Path leftover : leftovers) {
                disk.delete(leftover);
            }
        }
    }

    List<Path> directories() {
        return directories;
    }

    Path newTemporary() {
        return tempPath.resolve(tempPrefix + tempCount.incrementAndGet());
    }

    Path pathOf(ObjectKey key, long timestamp) {
        String digits = Long.toString(timestamp);
        return directoryOf(key).resolve(key + "." + "0".repeat(19 - digits.length()) + digits);
    }

    private Path directoryOf(ObjectKey key) {
        return directories.get((int) (key.low() & 0xFF) % directories.size());
    }

    /**
     * Renames content into place. A file of that name can only be an orphan: if an item had it, the commit would have lost.
     */
    void place(Path temporary, ObjectKey key, long timestamp) throws IOException {
        disk.replace(temporary, pathOf(key, timestamp));
        if (sync) {
            disk.syncDirectory(directoryOf(key));
        }
    }

    /** A failure leaves an orphan for the audit to find, and does not undo the commit that came before. */
    void discard(ObjectKey key, long timestamp) {
        try {
            disk.delete(pathOf(key, timestamp));
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.WARNING, "cannot remove " + pathOf(key, timestamp), failure);
        }
    }
}
