package dev.cairn.index.objects.internal.content;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.tree.SystemErrors;
import dev.cairn.index.internal.events.StoreEvents;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.record.Key;
import dev.cairn.index.objects.internal.settings.StoreLayout;
import dev.cairn.index.objects.internal.settings.StoreSettings;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Names, places and removes the files that hold objects' content. */
public final class ContentFiles {
    private static final String DIRECTORY_PREFIX = "index.db.dir.";
    private static final String OWNER_PREFIX = "index.db.store.";
    private static final String SECOND_SUFFIX = ".b";
    private static final int TIMESTAMP_DIGITS = 19;
    private static final Pattern FILE_NAME = Pattern.compile("(" + Key.TEXT_PATTERN + ")\\.[0-9]{19}(\\.b)?");

    public final Disk disk;
    public final DiskThreads threads;

    private final boolean sync;
    private final Path tempPath;
    private final String tempPrefix;

    /** The name of an empty directory beside the content, which says what store the content belongs to. */
    private final String ownerMark;

    private final List<Path> directories = new ArrayList<>();

    /** Starts at random, so that an upload left open from an earlier opening cannot delete a file of this one. */
    private final AtomicLong tempCount =
            new AtomicLong(ThreadLocalRandom.current().nextLong() >>> 2);

    public record Placement(Path temporary, Path file) {}

    public ContentFiles(StoreSettings settings, StoreLayout layout, Disk disk) {
        this.threads = new DiskThreads(settings.diskThreads());
        this.disk = disk;
        this.sync = settings.sync();
        this.tempPath = settings.tempPath();
        this.ownerMark = OWNER_PREFIX + HexFormat.of().toHexDigits(layout.storeId());
        // Stores may share a temporary directory, and each sweeps only its own.
        this.tempPrefix = "cairn-" + HexFormat.of().toHexDigits(layout.storeId()) + "-";
        for (int i = 0; i < layout.subdirs(); i++) {
            directories.add(settings.filePath()
                    .resolve(DIRECTORY_PREFIX + HexFormat.of().toHexDigits((byte) i)));
        }
    }

    public static boolean anyExist(Path filePath) throws IOException {
        if (!Files.isDirectory(filePath)) {
            return false;
        }
        try (Stream<Path> directories = Files.list(filePath)) {
            return directories.anyMatch(
                    directory -> String.valueOf(directory.getFileName()).startsWith(DIRECTORY_PREFIX));
        }
    }

    /** Refuses another store's content, as after two disks were swapped. An audit would take it all for orphans. */
    public void requireOwn(Path filePath) throws IOException {
        if (!Files.isDirectory(filePath) || Files.exists(filePath.resolve(ownerMark))) {
            return;
        }
        try (DirectoryStream<Path> marks = Files.newDirectoryStream(filePath, OWNER_PREFIX + "*")) {
            for (Path mark : marks) {
                String reason = "this is the content of another store; if it is meant for this one, remove "
                        + mark.getFileName();
                throw new FileSystemException(filePath.toString(), null, reason);
            }
        }
    }

    /** Makes any missing directories, and removes the temporaries that a crash left. */
    public void prepare(Path filePath) throws IOException {
        disk.createDirectories(tempPath);
        disk.createDirectories(filePath);
        for (Path directory : directories) {
            if (!Files.isDirectory(directory)) {
                disk.createDirectory(directory);
            }
        }
        markAsOwn(filePath);
        disk.syncDirectory(filePath);
        StoreLayout.syncName(disk, filePath);
        try (DirectoryStream<Path> leftovers = Files.newDirectoryStream(tempPath, tempPrefix + "*")) {
            for (Path leftover : leftovers) {
                disk.delete(leftover);
            }
        }
    }

    /** A failure is only logged, so that a store of version 1, which has no mark, opens on a full disk. */
    private void markAsOwn(Path filePath) {
        try {
            if (!Files.exists(filePath.resolve(ownerMark))) {
                disk.createDirectory(filePath.resolve(ownerMark));
            }
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot mark " + filePath, failure);
        }
    }

    /** Whether a failed write of content may have been for lack of space. */
    public boolean looksFull(IOException failure) {
        if (SystemErrors.isOutOfSpace(failure)) {
            return true;
        }
        // The JDK reports no usable space for a directory that has gone, so that case is ruled out first.
        return Files.isDirectory(tempPath) && tempPath.toFile().getUsableSpace() < 1 << 20;
    }

    public List<Path> directories() {
        return directories;
    }

    public Path newTemporary() {
        return tempPath.resolve(tempPrefix + tempCount.incrementAndGet());
    }

    /** The file of an item, or null if it has none. */
    public @Nullable Path pathOf(ItemBuffer item) {
        return item.isEmpty() ? null : pathOf(item.fields());
    }

    /** The file of a record, of which only the label is read. It is null if the record is of a kind that has none. */
    public @Nullable Path pathOf(ByteBuffer record) {
        byte kind = ItemRecord.kind(record);
        if (!ItemRecord.isInFile(kind)) {
            return null;
        }
        Key key = ItemRecord.key(record);
        String digits = Long.toString(ItemRecord.timestamp(record));
        String suffix = kind == ItemRecord.IN_SECOND_FILE ? SECOND_SUFFIX : "";
        StringBuilder name = new StringBuilder(Key.TEXT_LENGTH + 1 + TIMESTAMP_DIGITS + suffix.length());
        name.append(key).append('.').repeat('0', TIMESTAMP_DIGITS - digits.length());
        return directoryOf(key).resolve(name.append(digits).append(suffix).toString());
    }

    /** The key in a content file's name, or null if no store would have given a file that name. */
    public static @Nullable Key keyOf(Path file) {
        Matcher name = FILE_NAME.matcher(String.valueOf(file.getFileName()));
        return name.matches() ? Key.parse(name.group(1)) : null;
    }

    private Path directoryOf(Key key) {
        return directories.get((int) (key.low() & 0xFF) % directories.size());
    }

    /** Renames content into place. Any file that this replaces is an orphan, or a bad copy of the same content. */
    public void place(List<Placement> placements) throws IOException {
        Set<Path> changed = new LinkedHashSet<>();
        threads.offCarrier(() -> {
            for (Placement placement : placements) {
                disk.replace(placement.temporary, placement.file);
                changed.add(Objects.requireNonNull(placement.file.getParent()));
            }
            return true;
        });
        if (sync) {
            threads.overlap(changed, directory -> StoreEvents.syncDirectory(disk, directory));
        }
    }

    /** Deletes a file that no item has any more. A failure only leaves an orphan, and does not fail the commit. */
    public void discard(Path file) {
        try {
            threads.offCarrier(() -> {
                disk.delete(file);
                return true;
            });
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.WARNING, "cannot remove " + file, failure);
        }
    }
}
