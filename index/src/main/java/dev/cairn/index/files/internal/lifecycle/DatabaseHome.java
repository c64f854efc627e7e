package dev.cairn.index.files.internal.lifecycle;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.files.internal.fileops.DiskStep;
import dev.cairn.index.files.internal.idlog.IdLogFormat;
import dev.cairn.index.files.internal.tree.ItemPaths;
import dev.cairn.index.files.internal.tree.ReservedNames;
import dev.cairn.index.internal.store.StoreDirectory;
import dev.cairn.index.internal.store.StoreOwner;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A database's state directory, which it holds locked unless it is read-only. A migration gives it another. */
public final class DatabaseHome implements Closeable {
    private final Disk disk;
    private final ItemPaths paths;
    private @Nullable StoreDirectory state;

    DatabaseHome(Disk disk, ItemPaths paths) {
        this.disk = disk;
        this.paths = paths;
    }

    /** Locks the state directory of a root, and creates it if need be. The caller closes it. */
    StoreDirectory lockStateOf(Path root) throws IOException {
        Path path = root.resolve(ReservedNames.STATE_DIRECTORY);
        StoreOwner owner = StoreOwner.ofWritersTo(root, path);
        owner.disk(disk).createDirectories(path);
        StoreDirectory locked = StoreDirectory.lock(root, path, disk, owner);
        // A copy made of hard links has the same lock file, so only the directory tells it from the original.
        DiskStep.cleanUpOnFailure(() -> locked.anchor(path), locked::close);
        owner.handOverAllIn(path);
        return locked;
    }

    /** Takes a root, and its locked state directory. A caller that replaces an earlier lock must release that one. */
    void settleIn(Path root, StoreDirectory locked) {
        paths.setRoot(root);
        state = locked;
    }

    public boolean isReadOnly() {
        return state == null;
    }

    /** Throws {@link IllegalStateException} if the database is read-only. */
    public StoreDirectory state() {
        if (state == null) {
            throw new IllegalStateException("the database in " + paths.root() + " was opened read-only");
        }
        return state;
    }

    IdLogFormat format() {
        return new IdLogFormat(
                state == null ? disk : state.disk(), paths.root().resolve(ReservedNames.STATE_DIRECTORY));
    }

    @Override
    public void close() throws IOException {
        if (state != null) {
            state.close();
        }
    }
}
