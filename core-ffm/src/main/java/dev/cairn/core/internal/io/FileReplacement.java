package dev.cairn.core.internal.io;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.function.BackgroundWork;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A file that appears under its name whole or not at all: it is written as a unique temporary beside the target, then
 * synced and renamed, and the directory is synced, as far as the file system can sync. Closed without {@link #commit},
 * it leaves nothing behind.
 */
public final class FileReplacement implements DiskFile {
    private final Disk disk;
    private final Path shownName;
    private final Path target;
    private final Path temporary;
    private final boolean mayReplace;
    private final DiskFile file;
    private @Nullable BackgroundWork<Boolean> backgroundSync;
    private boolean broken;
    private boolean finished;
    private boolean committed;
    private boolean unlinked;

    /** What the file gets at the commit, or null if it keeps what it was created with. */
    private @Nullable FileAccess access;

    /** The file from which that access was taken. */
    private @Nullable Path model;

    private FileReplacement(Disk disk, Path shownName, boolean mayReplace, @Nullable Path model) throws IOException {
        this.model = model;
        this.access = model == null ? null : FileAccess.of(model);
        this.disk = disk;
        this.shownName = shownName;
        this.mayReplace = mayReplace;
        try {
            this.target = locate(shownName);
            this.temporary = TemporaryNames.beside(target);
            this.file = access == null ? disk.create(temporary) : access.createFile(disk, temporary);
        } catch (IOException failure) {
            throw Failures.naming(shownName, failure);
        }
    }

    /** Starts a file that must not exist, now or at the commit. */
    public static FileReplacement create(Disk disk, Path target) throws IOException {
        if (Files.exists(target, NOFOLLOW_LINKS)) {
            throw new FileAlreadyExistsException(target.toString());
        }
        return new FileReplacement(disk, target, false, null);
    }

    /**
     * Starts a file that takes the place, the mode and if it may the owner of any that exists, and is private until
     * then. A link keeps pointing at it.
     */
    public static FileReplacement replace(Disk disk, Path target) throws IOException {
        return replace(disk, target, target);
    }

    /**
     * The same, with the mode and owner of {@code model} if that exists. Unlike {@link #takeAccessOf}, this also works
     * where a file keeps the mode that it was created with.
     */
    public static FileReplacement replace(Disk disk, Path target, Path model) throws IOException {
        boolean exists = Files.exists(target);
        if (exists ? !Files.isRegularFile(target) : Files.isSymbolicLink(target)) {
            throw new FileSystemException(target.toString(), null, exists ? "not a regular file" : "a link to nothing");
        }
        return new FileReplacement(disk, target, true, Files.exists(model) ? model : exists ? target : null);
    }

    /** Where a file of this name is or would be, with every link on the way resolved. Its directory must exist. */
    public static Path locate(Path name) throws IOException {
        if (Files.exists(name)) {
            return name.toRealPath();
        }
        Path absolute = name.toAbsolutePath();
        return Objects.requireNonNull(absolute.getParent()).toRealPath().resolve(absolute.getFileName());
    }

    /** Makes the new file private, until the commit gives it the mode of another and if it may the owner and group. */
    public void takeAccessOf(Path model) throws IOException {
        boolean isPrivate = access != null;
        access = FileAccess.of(model);
        this.model = model;
        if (!isPrivate) {
            access.withMode(0600).giveModeTo(temporary);
        }
    }

    /** Where the content is until the commit. */
    public Path temporary() {
        return temporary;
    }

    /** Unlinks the temporary, so that its directory can move. It can still be read and written, but not committed. */
    public synchronized void unlink() throws IOException {
        if (!unlinked) {
            disk.delete(temporary);
            unlinked = true;
        }
    }

    public synchronized boolean isUnlinked() {
        return unlinked;
    }

    /** Removes what killed processes left of earlier attempts at this target. It lists the whole directory. */
    public void sweepAbandoned() {
        TemporaryNames.sweep(disk, target);
    }

    @Override
    public int read(ByteBuffer into, long position) throws IOException {
        try {
            return file.read(into, position);
        } catch (IOException failure) {
            throw fail(failure);
        }
    }

    @Override
    public void write(ByteBuffer from, long position) throws IOException {
        try {
            file.write(from, position);
        } catch (IOException failure) {
            throw fail(failure);
        }
    }

    @Override
    public void truncate(long length) throws IOException {
        try {
            file.truncate(length);
        } catch (IOException failure) {
            throw fail(failure);
        }
    }

    /** Starts syncing what is written so far, unless that is under way, so that the commit has less to wait for. */
    public void syncInBackground() throws IOException {
        if (backgroundSync == null || backgroundSync.isDone()) {
            awaitBackgroundSync();
            backgroundSync = new BackgroundWork<>("cairn-sync", () -> {
                file.syncIfSupported();
                return true;
            });
        }
    }

    /** The kernel reports a failed write to one sync only, so a later one that succeeds proves nothing. */
    private void awaitBackgroundSync() throws IOException {
        try {
            if (backgroundSync != null) {
                backgroundSync.result();
            }
        } catch (IOException failure) {
            throw fail(failure);
        } finally {
            backgroundSync = null;
        }
    }

    @Override
    public void sync() throws IOException {
        awaitBackgroundSync();
        try {
            file.syncIfSupported();
        } catch (IOException failure) {
            throw fail(failure);
        }
    }

    /** Publishes the file. It is refused once any step has failed, because the content is then unknown. */
    public void commit() throws IOException {
        commit(target, mayReplace);
    }

    /** Publishes the file under another name in the target's directory, replacing any file of that name. */
    public void commitAs(Path sibling) throws IOException {
        commit(sibling, true);
    }

    /** Whether the file has its name, even if the commit then failed to make that durable. */
    public boolean isCommitted() {
        return committed;
    }

    private void commit(Path name, boolean replacing) throws IOException {
        if (broken || finished) {
            throw new IllegalStateException(shownName + (broken ? ": an earlier step failed" : ": already finished"));
        }
        giveAccess();
        sync();
        try {
            file.close();
            if (replacing) {
                disk.replace(temporary, name);
            } else {
                disk.rename(temporary, name);
            }
            committed = true;
            finished = true;
            disk.syncDirectory(Objects.requireNonNull(target.getParent()));
        } catch (IOException failure) {
            throw fail(failure);
        }
    }

    private void giveAccess() throws IOException {
        try {
            if (access != null) {
                access.giveTo(temporary);
                access.warnUnlessKeptBy(temporary, Objects.requireNonNull(model));
            }
        } catch (IOException failure) {
            throw fail(failure);
        }
    }

    private IOException fail(IOException failure) {
        broken = true;
        return Failures.naming(shownName, failure);
    }

    @Override
    public void close() throws IOException {
        if (!finished) {
            finished = true;
            try {
                file.close();
            } finally {
                unlink();
            }
        }
    }
}
