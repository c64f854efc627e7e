package dev.cairn.core.internal.io;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.cairn.core.internal.tree.SystemErrors;
import java.io.File;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileAttribute;
import java.util.Objects;
import java.util.Set;

/** The real file system. */
enum SystemDisk implements Disk {
    INSTANCE;

    @Override
    public DiskFile create(Path file, FileAttribute<?>... attributes) throws IOException {
        return new ChannelFile(file, FileChannel.open(file, Set.of(CREATE_NEW, READ, WRITE), attributes));
    }

    @Override
    public DiskFile openShared(Path file) throws IOException {
        return new SharedFile(file, READ, WRITE);
    }

    @Override
    public DiskFile openForReading(Path file) throws IOException {
        return new SharedFile(file, READ);
    }

    @Override
    public void createDirectory(Path directory, FileAttribute<?>... attributes) throws IOException {
        Files.createDirectory(directory, attributes);
    }

    @Override
    public void replace(Path from, Path to) throws IOException {
        LostReplies.rename(from, to, () -> Files.move(from, to, StandardCopyOption.ATOMIC_MOVE));
    }

    @Override
    public void rename(Path from, Path to) throws IOException {
        // Looking before renaming would replace a file that appears in between. A link cannot.
        if (Files.isRegularFile(from, LinkOption.NOFOLLOW_LINKS) && link(from, to)) {
            unlinkOrUndo(from, to);
        } else if (Files.exists(to, LinkOption.NOFOLLOW_LINKS)) {
            throw new FileAlreadyExistsException(to.toString());
        } else {
            replace(from, to);
        }
    }

    private void unlinkOrUndo(Path from, Path to) throws IOException {
        try {
            // A power cut could keep the unlink and lose the link. Only for a temporary is that no loss.
            if (!TemporaryNames.isTemporary(String.valueOf(from.getFileName()))) {
                syncDirectory(Objects.requireNonNull(to.toAbsolutePath().getParent()));
            }
            Files.deleteIfExists(from);
        } catch (IOException failure) {
            Files.delete(to);
            throw failure;
        }
    }

    @Override
    public boolean link(Path from, Path to) throws IOException {
        if (Files.exists(to, LinkOption.NOFOLLOW_LINKS)) {
            throw new FileAlreadyExistsException(to.toString());
        }
        try {
            LostReplies.link(from, to, () -> Files.createLink(to, from));
            return true;
        } catch (FileAlreadyExistsException taken) {
            throw new FileAlreadyExistsException(to.toString());
        } catch (NoSuchFileException missing) {
            throw missing;
        } catch (FileSystemException | UnsupportedOperationException noHardLinksHere) {
            return false;
        }
    }

    @Override
    public void delete(Path file) throws IOException {
        Files.deleteIfExists(file);
    }

    @Override
    public void syncDirectory(Path directory) throws IOException {
        if (File.separatorChar != '/') {
            return; // Windows cannot open a directory.
        }
        // The names have changed already, so an interrupt must not keep the change from becoming durable.
        try (AsynchronousFileChannel names =
                AsynchronousFileChannel.open(directory, Set.of(READ), new CallerRunsExecutor())) {
            names.force(true);
        } catch (AccessDeniedException dropBox) {
            // A directory that may be written and not read cannot be opened, so there is nothing to sync it by.
        } catch (IOException failure) {
            // SMB, and some file systems under FUSE, cannot sync a directory. Their servers look after the names.
            if (!SystemErrors.isUnsupported(failure)) {
                throw Failures.naming(directory, failure);
            }
        }
    }
}
