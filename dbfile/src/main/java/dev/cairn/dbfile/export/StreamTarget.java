package dev.cairn.dbfile.export;

import dev.cairn.core.internal.io.Failures;
import dev.cairn.core.internal.tree.FileStatus;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A pipe, character device or descriptor such as {@code /dev/stdout}. Replacing one would cut off its reader. */
final class StreamTarget extends OutputStream {
    private static final int MAX_LINKS = 40;

    private final Path name;
    private final OutputStream out;
    private final boolean owned;

    private StreamTarget(Path name, OutputStream out, boolean owned) {
        this.name = name;
        this.out = out;
        this.owned = owned;
    }

    /** Opens the target, or returns null if it is a file to be replaced. Opening a pipe waits for a reader. */
    static @Nullable StreamTarget open(Path name) throws IOException {
        if (!Files.exists(name)
                || Files.isDirectory(name)
                || !name.getFileSystem().supportedFileAttributeViews().contains("unix")) {
            return null;
        }
        Path descriptor = descriptorBehind(name);
        if (descriptor != null) {
            return openDescriptor(name, descriptor);
        }
        int type = (Integer) Files.getAttribute(name, "unix:mode") & FileStatus.TYPE_MASK;
        return type == FileStatus.PIPE || type == FileStatus.CHARACTER_DEVICE
                ? new StreamTarget(name, Files.newOutputStream(name, StandardOpenOption.WRITE), true)
                : null;
    }

    private static StreamTarget openDescriptor(Path name, Path descriptor) throws IOException {
        // A descriptor may be one through which the JVM reads its own files. The link's mode shows if it is writable.
        if (!Files.getPosixFilePermissions(descriptor, LinkOption.NOFOLLOW_LINKS)
                .contains(PosixFilePermission.OWNER_WRITE)) {
            throw new FileSystemException(name.toString(), null, "is not open for writing");
        }
        // The standard streams are not opened again, so that whoever writes to them next goes on after the export.
        boolean ours = descriptor.startsWith(Path.of("/dev/fd").toRealPath());
        if (ours && (descriptor.endsWith("1") || descriptor.endsWith("2"))) {
            return new StreamTarget(
                    name,
                    new FileOutputStream(descriptor.endsWith("1") ? FileDescriptor.out : FileDescriptor.err),
                    false);
        }
        return new StreamTarget(name, Files.newOutputStream(name, StandardOpenOption.APPEND), true);
    }

    /** The entry in a directory of descriptors that a name leads to through its links, if there is one. */
    private static @Nullable Path descriptorBehind(Path name) throws IOException {
        Path step = name.toAbsolutePath();
        for (int links = 0; links < MAX_LINKS; links++) {
            Path directory = Objects.requireNonNull(step.getParent()).toRealPath();
            if (directory.equals(Path.of("/dev/fd")) || (directory.startsWith("/proc") && directory.endsWith("fd"))) {
                return directory.resolve(step.getFileName());
            }
            if (!Files.isSymbolicLink(step)) {
                break;
            }
            step = directory.resolve(Files.readSymbolicLink(step));
        }
        return null;
    }

    @Override
    public void write(int b) throws IOException {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
            out.write(bytes, offset, length);
        } catch (IOException failure) {
            throw Failures.naming(name, failure);
        }
    }

    @Override
    public void close() throws IOException {
        if (owned) {
            out.close();
        }
    }
}
