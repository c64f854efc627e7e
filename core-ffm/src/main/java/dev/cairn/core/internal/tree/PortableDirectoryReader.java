package dev.cairn.core.internal.tree;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads a tree through {@code java.nio}, by full paths, so it goes no deeper than the system's longest path. */
final class PortableDirectoryReader implements DirectoryReader {
    private final Path root;
    private @Nullable Path current;

    PortableDirectoryReader(Path root) throws IOException {
        this.root = root.toRealPath();
        enter(new byte[0]);
    }

    @Override
    public void enter(byte[] path) throws IOException {
        PathBytes.requireBelowRoot(path);
        Path checked = current == null ? root : current;
        current = null;
        Path directory = root.resolve(PathBytes.toPath(path));
        // No ancestor may be a link. Those shared with the previous directory have been checked already.
        Path step = directory;
        do {
            if (!Files.readAttributes(step, BasicFileAttributes.class, NOFOLLOW_LINKS)
                    .isDirectory()) {
                throw new NotDirectoryException(directory.toString());
            }
            step = step.getParent();
        } while (step != null && !checked.startsWith(step));
        if (!Files.isReadable(directory)) {
            throw new AccessDeniedException(directory.toString());
        }
        current = directory;
    }

    @Override
    public List<byte[]> list() throws IOException {
        List<byte[]> names = new ArrayList<>();
        try (DirectoryStream<Path> children = Files.newDirectoryStream(current())) {
            for (Path child : children) {
                names.add(PathBytes.of(Objects.requireNonNull(child.getFileName())));
            }
        } catch (DirectoryIteratorException failure) {
            throw Objects.requireNonNull(failure.getCause());
        }
        return names;
    }

    @Override
    public void stat(byte[] name, FileStatus into) throws IOException {
        stat(current().resolve(PathBytes.toPath(name)), into);
    }

    static void stat(Path file, FileStatus into) throws IOException {
        if (file.getFileSystem().supportedFileAttributeViews().contains("unix")) {
            Map<String, Object> unix = Files.readAttributes(
                    file, "unix:mode,size,lastModifiedTime,dev,ino,nlink,uid,gid,ctime,creationTime", NOFOLLOW_LINKS);
            Instant modified = ((FileTime) attribute(unix, "lastModifiedTime")).toInstant();
            into.set(
                    (Integer) attribute(unix, "mode"),
                    (Long) attribute(unix, "size"),
                    modified.getEpochSecond(),
                    modified.getNano(),
                    splitDevice((Long) attribute(unix, "dev")));
            long changedNanos = epochNanos((FileTime) attribute(unix, "ctime"));
            into.setIdentity((Long) attribute(unix, "ino"), (Integer) attribute(unix, "nlink"), changedNanos, 0);
            into.setCreated(epochNanos((FileTime) attribute(unix, "creationTime")));
            into.setUsage((Integer) attribute(unix, "uid"), (Integer) attribute(unix, "gid"), into.assumedSectors());
        } else {
            BasicFileAttributes basic = Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS);
            Instant modified = basic.lastModifiedTime().toInstant();
            into.set(assumedMode(file, basic), basic.size(), modified.getEpochSecond(), modified.getNano(), 0);
            into.setIdentity(0, 1, 0, 0);
            into.setCreated(epochNanos(basic.creationTime()));
            into.setUsage(0, 0, into.assumedSectors());
        }
    }

    private static long epochNanos(FileTime time) {
        Instant instant = time.toInstant();
        return FileStatus.epochNanos(instant.getEpochSecond(), instant.getNano());
    }

    /** Splits Linux's {@code dev_t} into major and minor. On other systems, different devices still differ. */
    private static long splitDevice(long device) {
        long major = (device >>> 8 & 0xFFF) | (device >>> 32 & 0xFFFF_F000L);
        return FileStatus.device(major, (device & 0xFF) | (device >>> 12 & 0xFFFF_FF00L));
    }

    @Override
    public byte[] readLink(byte[] name) throws IOException {
        return PathBytes.of(Files.readSymbolicLink(current().resolve(PathBytes.toPath(name))));
    }

    private static Object attribute(Map<String, Object> attributes, String name) {
        return Objects.requireNonNull(attributes.get(name), name);
    }

    /** Makes up a mode for a file system without POSIX permissions, which says only whether the file is writable. */
    private static int assumedMode(Path file, BasicFileAttributes basic) {
        int permissions = Files.isWritable(file) ? 0666 : 0444;
        if (basic.isSymbolicLink()) {
            return FileStatus.SYMBOLIC_LINK | permissions;
        }
        if (basic.isOther()) {
            return permissions;
        }
        return permissions | (basic.isDirectory() ? FileStatus.DIRECTORY | 0111 : FileStatus.REGULAR_FILE);
    }

    @Override
    public OpenFile openFile(byte[] name) throws IOException {
        Path file = current().resolve(PathBytes.toPath(name));
        InputStream content = Files.newInputStream(file, NOFOLLOW_LINKS);
        return new OpenFile() {
            @Override
            public int read(byte[] buffer) throws IOException {
                return content.read(buffer);
            }

            @Override
            public void stat(FileStatus into) throws IOException {
                PortableDirectoryReader.stat(file, into);
            }

            @Override
            public void close() throws IOException {
                content.close();
            }
        };
    }

    @Override
    public void close() {
        current = null;
    }

    private Path current() {
        if (current == null) {
            throw new IllegalStateException("nothing is open");
        }
        return current;
    }
}
