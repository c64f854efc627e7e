package dev.cairn.dbfile.scan.internal.output;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.DigestWriter;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.companion.CompanionHeader.Tie;
import dev.cairn.dbfile.internal.companion.CompanionNames;
import dev.cairn.dbfile.internal.companion.CompanionOutput;
import dev.cairn.dbfile.internal.companion.RowBatch;
import dev.cairn.dbfile.internal.companion.ScanDescription;
import dev.cairn.dbfile.internal.format.EntryBatch;
import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.format.SnapshotOutput;
import dev.cairn.dbfile.internal.index.IdIndexFile;
import dev.cairn.dbfile.internal.open.OpenSnapshot;
import java.io.Closeable;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A snapshot and its companion under temporary names. Closing it before it is published leaves nothing behind. */
public final class Draft implements Closeable {
    private final Disk disk;
    private final Path target;
    private final FileReplacement snapshotFile;
    private @Nullable FileReplacement companionFile;
    private @Nullable SnapshotOutput entries;
    private @Nullable CompanionOutput rows;

    public Draft(Disk disk, Path target, boolean mayReplace, boolean withCompanion) throws IOException {
        this.disk = disk;
        this.target = target;
        this.snapshotFile = SnapshotOutput.beginFile(disk, target, mayReplace);
        try {
            companionFile = withCompanion ? beginCompanion(disk, target, mayReplace) : null;
        } catch (IOException | RuntimeException failure) {
            snapshotFile.close();
            throw failure;
        }
    }

    /**
     * The companion's temporary is named after the snapshot, so that one sweep removes both after a crash. It is as
     * private as the companion that it replaces, or else as the snapshot.
     */
    private static FileReplacement beginCompanion(Disk disk, Path target, boolean mayReplace) throws IOException {
        return mayReplace
                ? FileReplacement.replace(
                        disk, target, CompanionNames.of(target).companion())
                : FileReplacement.create(disk, target);
    }

    public boolean hasCompanion() {
        return companionFile != null;
    }

    /** Why a companion cannot be published beside the target, or null if it can. */
    @Nullable
    public IOException companionObstacle() throws IOException {
        return new PairPublisher(disk, CompanionNames.of(target)).obstacle();
    }

    public List<Path> temporaries() {
        return companionFile == null
                ? List.of(snapshotFile.temporary())
                : List.of(snapshotFile.temporary(), companionFile.temporary());
    }

    public void begin(BytePath root, OffsetDateTime created) throws IOException {
        entries = new SnapshotOutput(snapshotFile, root.toBytes(), created, SnapshotOutput.MAX_NARROW_BYTES);
        rows = companionFile == null ? null : new CompanionOutput(companionFile);
    }

    public void append(EntryBatch batch, RowBatch itsRows) throws IOException {
        Objects.requireNonNull(entries).append(batch);
        if (rows != null) {
            rows.append(itsRows);
        }
    }

    /** Makes both files whole, with any digests pending. */
    public void finish(@Nullable HashAlgorithm algorithm, ScanDescription description) throws IOException {
        Objects.requireNonNull(entries).finish(algorithm == null ? 0 : algorithm.digestBytes());
        if (rows != null) {
            try (Arena arena = Arena.ofConfined()) {
                rows.finish(Tie.of(map(arena)), description);
            }
        }
    }

    private SnapshotLayout map(Arena arena) throws IOException {
        return SnapshotLayout.read(MappedFile.map(snapshotFile.temporary(), arena, SnapshotFormatException.FACTORY));
    }

    public CompanionOutput companionOutput() {
        return Objects.requireNonNull(rows);
    }

    public Snapshot open() throws IOException {
        Path companion = companionFile == null ? null : companionFile.temporary();
        return new Snapshot(OpenSnapshot.open(snapshotFile.temporary(), companion, SnapshotFormatException.FACTORY));
    }

    /** Opens the files again. A failed write may be reported to only one descriptor, but both are synced. */
    public DigestWriter openForDigests() throws IOException {
        return companionFile == null
                ? DigestWriter.open(snapshotFile.temporary())
                : DigestWriter.openUnpublished(disk, snapshotFile.temporary(), companionFile.temporary());
    }

    /**
     * Gives the files their final names, and then writes the snapshot's index if it is to have one.
     *
     * @param replacedChecksum for an update, that of the only snapshot that may be replaced; null for a scan
     */
    public void publish(boolean withCompanion, @Nullable Integer replacedChecksum, IndexUpkeep index)
            throws IOException {
        FileReplacement companion = withCompanion ? companionFile : null;
        try (Arena arena = Arena.ofConfined()) {
            SnapshotLayout layout = map(arena);
            // An update has hashed before it publishes, and a scan does so afterwards.
            boolean searchable = index.wantsSearchPart(layout, replacedChecksum != null);
            IdIndexFile ids = null;
            if (!searchable && index.wantsIdTable(layout)) {
                snapshotFile.syncInBackground();
                if (companion != null) {
                    companion.syncInBackground();
                }
                ids = IdIndexFile.buildForWalkOrder(layout, arena);
            }
            CompanionNames names = CompanionNames.of(target);
            new PairPublisher(disk, names)
                    .publish(snapshotFile, layout.header().checksum(), companion, replacedChecksum);
            DigestJournal.discard(disk, names.journal());
            if (searchable) {
                index.writeForSearches();
            } else if (ids != null) {
                index.writeIdTable(ids, layout);
            }
        }
    }

    @Override
    public void close() throws IOException {
        try (snapshotFile;
                FileReplacement _ = companionFile) {
            if (rows != null) {
                rows.close();
                rows = null;
            }
        }
    }
}
