package dev.cairn.dbfile.internal.open;

import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.companion.CompanionLookup;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.MappedFile;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import dev.cairn.dbfile.internal.index.SnapshotIndexes;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** The inside of a {@code Snapshot}: its mapping, companion and indexes, in one arena. Safe for many threads. */
public final class OpenSnapshot implements AutoCloseable {
    private final Arena arena;
    private final SnapshotLayout layout;
    private final CompanionLookup companionLookup;
    private final SnapshotIndexes indexes;
    private final AtomicBoolean closed = new AtomicBoolean();

    private OpenSnapshot(Arena arena, SnapshotLayout layout, @Nullable Path companionFile) {
        this.arena = arena;
        this.layout = layout;
        this.companionLookup = companionFile == null
                ? CompanionLookup.beside(layout, arena)
                : CompanionLookup.among(List.of(companionFile), layout, arena);
        this.indexes = new SnapshotIndexes(layout, arena, companionLookup);
    }

    /** Opens a snapshot with the companion beside it. */
    public static OpenSnapshot open(Path file, FormatException.Factory faults) throws IOException {
        OpenSnapshot snapshot = open(file, null, faults);
        // An update may have replaced the pair between the mapping of one file and that of the other.
        for (int again = 0; again < 2 && snapshot.companionLookup.isMismatched(); again++) {
            snapshot.close();
            snapshot = open(file, null, faults);
        }
        return snapshot;
    }

    /** Takes the companion from a given file, or if that is null from beside the snapshot. */
    public static OpenSnapshot open(Path file, @Nullable Path companionFile, FormatException.Factory faults)
            throws IOException {
        try (FileChannel channel = MappedFile.openChannel(file)) {
            return map(file, channel, companionFile, faults);
        }
    }

    /** Maps a file that the caller has opened, and leaves the channel open. */
    @SuppressWarnings("MustBeClosedChecker") // The snapshot owns the arena.
    public static OpenSnapshot map(
            Path file, FileChannel channel, @Nullable Path companionFile, FormatException.Factory faults)
            throws IOException {
        Arena arena = Arena.ofShared();
        try {
            return new OpenSnapshot(
                    arena, SnapshotLayout.read(MappedFile.map(file, channel, arena, faults)), companionFile);
        } catch (IOException | RuntimeException | Error failure) {
            arena.close();
            throw failure;
        }
    }

    public SnapshotLayout layout() {
        return layout;
    }

    public SnapshotIndexes indexes() {
        return indexes;
    }

    /** The verified companion, or null if there is none to use. The first call reads all of it. */
    public @Nullable CompanionFile companion() {
        requireOpen();
        return companionLookup.get();
    }

    /** What is known of the companion, and which parts of it can be used even if the whole cannot. */
    public CompanionLookup companionLookup() {
        return companionLookup;
    }

    public void requireOpen() {
        if (closed.get()) {
            throw new IllegalStateException(
                    PathBytes.decode(PathBytes.of(layout.file().path())) + " is closed");
        }
    }

    /** Closing again does nothing. */
    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            arena.close();
        }
    }
}
