package dev.cairn.index.internal.store;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.FileAccess;
import dev.cairn.core.internal.tree.FileStatus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Whose a store is. What another user adds to the store is handed over, so that the visit locks nobody out. */
public final class StoreOwner {
    private static final int SUPERUSER = 0;
    private static final int GROUP_WRITES = 0020;
    private static final int ALL_WRITE = 0002;

    /** The owner and the group that files are given, and in its mode who else may write them. Null if unknown. */
    private final @Nullable FileAccess model;

    private final boolean takesNewFiles;

    private StoreOwner(@Nullable FileAccess model, boolean takesNewFiles) {
        this.model = model;
        this.takesNewFiles = takesNewFiles;
    }

    /** The owner of a file. Only the superuser can give files away, so no other user tries for each new file. */
    public static StoreOwner of(Path file) throws IOException {
        boolean isVisit = "root".equals(System.getProperty("user.name")) && isAUsers(file);
        return new StoreOwner(Files.exists(file) ? FileAccess.of(file).withMode(0) : null, isVisit);
    }

    /**
     * The owner of a folder, and all others who may write to it. In a folder that the superuser keeps for others, the
     * store belongs to whoever made its directory.
     */
    public static StoreOwner ofWritersTo(Path folder, Path storeDirectory) throws IOException {
        FileAccess access = FileAccess.of(folder);
        if (access.ownerId() == SUPERUSER && Files.isDirectory(storeDirectory)) {
            access = new FileAccess(FileAccess.of(storeDirectory).ownerId(), access.groupId(), access.mode());
        }
        return new StoreOwner(access, true);
    }

    /**
     * The owner of a store that is about to be made in {@code home}. That is the first of these who is not root: the
     * owner of {@code home}, of the store whose place it is to take, and of the nearest directory above.
     */
    public static StoreOwner ofNew(Path home, @Nullable Path predecessor) throws IOException {
        return of(predecessor != null && !isAUsers(home) && isAUsers(predecessor) ? predecessor : nearest(home));
    }

    /** Creates the directories that lead to a store, for the owner of the one in which they begin. */
    public static void createParents(Disk disk, Path home) throws IOException {
        Path parent = home.toAbsolutePath().getParent();
        if (parent != null) {
            of(nearest(parent)).disk(disk).createDirectories(parent);
        }
    }

    private static boolean isAUsers(Path path) throws IOException {
        return Files.exists(path) && FileAccess.of(path).ownerId() != SUPERUSER;
    }

    private static Path nearest(Path absolute) {
        Path parent = absolute.getParent();
        return parent == null || Files.isDirectory(absolute) ? absolute : nearest(parent);
    }

    /** A disk that hands over all that it creates. */
    public Disk disk(Disk plain) {
        return new StoreDisk(plain, this, () -> {});
    }

    void handOverNew(Path file) throws IOException {
        if (takesNewFiles) {
            handOver(file);
        }
    }

    private void handOver(Path file) throws IOException {
        if (model == null) {
            return;
        }
        model.giveOwnerTo(file);
        // A sticky folder is no exception: all who open the store must write the one lock and the one log.
        if ((model.mode() & (GROUP_WRITES | ALL_WRITE)) != 0) {
            FileAccess present = FileAccess.of(file, NOFOLLOW_LINKS);
            int rights = Files.isDirectory(file) ? 07 : 06;
            boolean allWrite = (model.mode() & ALL_WRITE) != 0;
            boolean groupWrites = allWrite || present.groupId() == model.groupId();
            present.withMode(present.mode() | (groupWrites ? rights << 3 : 0) | (allWrite ? rights : 0))
                    .giveModeTo(file);
        }
    }

    /** Leaves out a file with a second name, since that may be in a place where the owner has no rights. */
    void handOverIfUnshared(Path file) throws IOException {
        FileStatus status = FileStatus.of(file);
        if (status.isDirectory() || (status.isRegularFile() && status.linkCount() == 1)) {
            handOver(file);
        }
    }

    /** Hands over what earlier visitors left in a directory as their own, as far as this user may. */
    public void handOverAllIn(Path directory) {
        try (Stream<Path> files = Files.walk(directory)) {
            for (Path file : files.toList()) {
                handOverIfUnshared(file);
            }
        } catch (IOException | UncheckedIOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot hand " + directory + " to its owner", failure);
        }
    }
}
