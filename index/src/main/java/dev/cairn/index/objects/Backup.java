package dev.cairn.index.objects;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.FileAccess;
import dev.cairn.index.internal.log.LogFiles;
import dev.cairn.index.internal.log.RecordBatch;
import dev.cairn.index.internal.log.RecordLog;
import dev.cairn.index.internal.store.StoreOwner;
import dev.cairn.index.objects.AuditFinding.Kind;
import dev.cairn.index.objects.internal.catalog.ItemCursor;
import dev.cairn.index.objects.internal.commit.LogSpace;
import dev.cairn.index.objects.internal.content.ContentFiles;
import dev.cairn.index.objects.internal.engine.OpenStore;
import dev.cairn.index.objects.internal.engine.StoreOpener;
import dev.cairn.index.objects.internal.engine.StoreView;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.Key;
import dev.cairn.index.objects.internal.settings.StoreLayout;
import dev.cairn.index.objects.internal.settings.StoreSettings;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Copies a store as it is at one moment, without any help from its writer, which may be another process.
 *
 * <p>It takes the content files of a read-only view. The writer may have deleted some by then, so it moves the view on
 * and takes the files of the items that have changed, until it has every file of the view. Then it writes the view's
 * records as a new log. The options come last, so a backup that was cut short never opens.
 */
final class Backup {
    private static final int MAX_VIEWS = 100;
    private static final int MAX_ROUNDS = 100_000;
    private static final int BATCH_BYTES = 1 << 20;

    private final StoreSettings source;
    private final StoreSettings target;
    private final Disk disk;
    private final BackupFiles content;

    /** What is wrong with the source's files. A finding is dropped if the writer has replaced the file. */
    private final Map<Key, AuditFinding> findings = new HashMap<>();

    private Backup(StoreSettings source, StoreLayout layout, StoreSettings target, Disk disk) {
        this.source = source;
        this.target = target;
        this.disk = disk;
        this.content = new BackupFiles(new ContentFiles(target, layout, disk));
    }

    static BackupResult run(StoreSettings source, StoreSettings target, Path directory, Consumer<AuditFinding> listener)
            throws IOException {
        StoreLayout.requireStore(source);
        StoreLayout layout = StoreLayout.read(source);
        Disk disk = StoreOwner.of(source.optionsFile()).disk(source.disk());
        boolean existed = Files.exists(directory);
        if (existed) {
            requireEmpty(directory);
        } else {
            StoreOwner.createParents(source.disk(), directory);
            source.disk().createDirectories(directory);
        }
        try {
            if (!existed) {
                copyAccess(Objects.requireNonNull(source.dbPath().toRealPath().getParent()), directory);
            }
            return new Backup(source, layout, target, disk).copy(listener);
        } catch (IOException | RuntimeException failure) {
            removeUnfinished(target, directory, existed, disk, failure);
            throw failure;
        }
    }

    /** Ignores {@code lost+found}, which the root of a new file system has. */
    private static void requireEmpty(Path directory) throws IOException {
        try (Stream<Path> children = Files.list(directory)) {
            if (children.anyMatch(child -> !child.endsWith("lost+found"))) {
                throw new DirectoryNotEmptyException(directory.toString());
            }
        }
    }

    /** A backup is as private as its source, and its owner must be able to write it. */
    private static void copyAccess(Path from, Path to) throws IOException {
        if (Files.exists(from)) {
            FileAccess.of(from).giveTo(to);
            boolean _ = to.toFile().setWritable(true);
        }
    }

    private static void removeUnfinished(
            StoreSettings made, Path directory, boolean existed, Disk disk, Exception failure) {
        try {
            // The options go first, so that what is left at any moment does not open.
            disk.delete(made.optionsCopy());
            disk.delete(made.optionsFile());
            for (Path top :
                    existed ? new Path[] {made.dbPath(), made.tempPath(), made.filePath()} : new Path[] {directory}) {
                removeTree(top, disk);
            }
        } catch (IOException alsoFailed) {
            failure.addSuppressed(alsoFailed);
        }
    }

    private static void removeTree(Path top, Disk disk) throws IOException {
        if (Files.isDirectory(top, LinkOption.NOFOLLOW_LINKS)) {
            try (var children = Files.newDirectoryStream(top)) {
                for (Path child : children) {
                    removeTree(child, disk);
                }
            }
        }
        disk.delete(top);
    }

    private BackupResult copy(Consumer<AuditFinding> listener) throws IOException {
        disk.createDirectories(target.filePath());
        copyAccess(source.filePath(), target.filePath());
        content.files().prepare(target.filePath());
        disk.createDirectories(target.dbPath());
        copyAccess(source.dbPath(), target.dbPath());
        for (int attempt = 0; attempt < MAX_VIEWS; attempt++) {
            try (OpenStore view = StoreOpener.openView(source)) {
                if (takeAllFiles(view)) {
                    return finish(view, listener);
                }
            }
        }
        throw new FileSystemException(source.dbPath().toString(), null, "changes faster than it can be backed up");
    }

    /** Returns false if the view cannot keep up with the writer. The files taken so far stay for the next view. */
    private boolean takeAllFiles(OpenStore view) throws IOException {
        findings.clear();
        Set<Key> missed = new HashSet<>();
        for (ItemCursor items = view.allItems(); items.advance(); ) {
            take(view, items.item(), missed);
        }
        StoreView follower = Objects.requireNonNull(view.view);
        ItemBuffer item = new ItemBuffer();
        for (int round = 0; !missed.isEmpty() || anyNameWasReused(view, follower); round++) {
            // A writer logs a change before it deletes a file, so a key that has not changed has really lost its file.
            Set<Key> changed = new HashSet<>();
            if (round == MAX_ROUNDS || !follower.refresh(changed::add)) {
                return false;
            }
            missed.clear();
            for (Key key : changed) {
                findings.remove(key);
                if (view.catalog.locate(key, item)) {
                    take(view, item, missed);
                }
            }
        }
        return true;
    }

    /** A key that the writer removes can come back with other content, so a file that was taken may be wrong. */
    private boolean anyNameWasReused(OpenStore view, StoreView follower) throws IOException {
        ItemBuffer item = new ItemBuffer();
        for (Key key : follower.withNamesFreed()) {
            if (view.catalog.locate(key, item) && !content.hasSoundCopy(item)) {
                return true;
            }
        }
        return false;
    }

    private void take(OpenStore view, ItemBuffer item, Set<Key> missed) throws IOException {
        AuditFinding finding = content.take(view, item);
        if (finding != null) {
            findings.put(item.key(), finding);
            if (finding.kind() == Kind.MISSING) {
                missed.add(item.key());
            }
        }
    }

    private BackupResult finish(OpenStore view, Consumer<AuditFinding> listener) throws IOException {
        content.keepOnlyThoseOf(view);
        long itemCount = writeLog(view);
        findings.entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .forEach(listener);
        // The reserve lets the backup delete objects even if the disk is full when it is first opened.
        LogSpace.makeDeletionReserve(disk, target);
        view.layout.write(target, disk);
        view.layout.keepCopy(target, disk);
        return new BackupResult(itemCount, content.linkedCount(), content.copiedCount(), findings.size());
    }

    private long writeLog(OpenStore view) throws IOException {
        LogFiles files = target.logFiles(disk);
        disk.createDirectories(files.directory());
        RecordLog.create(files);
        long itemCount = 0;
        try (RecordLog log = new RecordLog(files, false, target.segmentBytes())) {
            log.recover((_, _) -> {});
            RecordBatch batch = new RecordBatch();
            for (ItemCursor items = view.allItems(); items.advance(); itemCount++) {
                ItemBuffer item = items.item();
                if (item.isLost()) {
                    findings.put(item.key(), AuditFinding.ofRecord(view, item));
                }
                batch.add(item.array(), item.length());
                if (batch.sizeBytes() >= Math.min(BATCH_BYTES, log.segmentBytes() / 4)) {
                    log.append(batch);
                    batch.clear();
                }
            }
            log.append(batch);
            log.recordEnd();
        }
        return itemCount;
    }
}
