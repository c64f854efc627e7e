package dev.cairn.dbfile.scan.internal.output;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.companion.CompanionNames;
import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.open.OpenSnapshot;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** The copy that an update keeps of the old snapshot. It is begun before the walk, so that a bad name fails early. */
public final class SnapshotCopy implements Closeable {
    private final Disk disk;
    private final Path name;
    private final FileReplacement file;

    public SnapshotCopy(Disk disk, Path name, Path original) throws IOException {
        for (Path own : List.of(original, CompanionNames.of(original).companion())) {
            if (FileReplacement.locate(name).equals(FileReplacement.locate(own))
                    || (Files.exists(name) && Files.exists(own) && Files.isSameFile(name, own))) {
                throw new FileSystemException(name.toString(), null, "is the snapshot itself, so cannot be its copy");
            }
        }
        this.disk = disk;
        this.name = name;
        this.file = FileReplacement.replace(disk, name, modelFor(original));
        file.sweepAbandoned();
    }

    /** What a walk must leave out. */
    public List<Path> ownFiles() throws IOException {
        List<Path> own = OwnFiles.of(List.of(name));
        own.add(file.temporary());
        return own;
    }

    public void save(Snapshot old, Consumer<IOException> onCompanionNotWritten) throws IOException {
        OpenSnapshot inner = old.inner();
        SnapshotLayout layout = inner.layout();
        // A damaged companion is copied too. Without it, the copy would look like a snapshot that has no suspects.
        MappedFile companion = inner.companionLookup().matchedFile();
        PairPublisher publisher = new PairPublisher(disk, CompanionNames.of(name));
        IOException obstacle = companion == null ? null : publisher.obstacle();
        if (obstacle != null) {
            onCompanionNotWritten.accept(obstacle);
        }
        MappedFile.write(layout.file().bytes(), file, 0);
        try (FileReplacement second = companion == null || obstacle != null ? null : beginCompanion(companion)) {
            if (companion != null && second != null) {
                MappedFile.write(companion.bytes(), second, 0);
            }
            publisher.publish(file, layout.header().checksum(), second, null);
        }
    }

    /** A new copy is as private as its original. One that replaces a file has that file's owner and mode. */
    private Path modelFor(Path original) {
        return Files.notExists(name) ? original : name;
    }

    private FileReplacement beginCompanion(MappedFile original) throws IOException {
        Path replaced = CompanionNames.of(name).companion();
        return FileReplacement.replace(disk, name, Files.exists(replaced) ? replaced : modelFor(original.path()));
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
