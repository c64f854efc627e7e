package dev.cairn.index.files.internal.fileops;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.core.internal.io.TemporaryNames;
import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.files.internal.tree.Fingerprinter;
import dev.cairn.index.internal.log.FileHeader;
import dev.cairn.index.internal.store.StoreDirectory;
import java.io.IOException;
import java.io.InputStream;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.zip.CRC32C;

/**
 * Keeps notes of the places outside the root where an export or a migration may have temporaries. No scan goes there,
 * so without a note the temporaries of a killed process would stay for ever. A note is a file in the state directory: a
 * header with the CRC-32C of an absolute path, and that path. The note's name also identifies the directory that held
 * the path, because an empty mount point or another disk may be found there later.
 *
 * <p>Failures here cost only space, and must not stop an export that would make room on a full disk.
 */
public final class OutsideWork {
    private static final FileHeader HEADER = new FileHeader("CTMP", 1);
    private static final String PREFIX = "outside-";
    private static final int MAX_PATH_BYTES = 4096;

    private final Disk disk;
    private final Temporaries temporaries;
    private final Fingerprinter fingerprinter;

    /** Gives the state directory of the moment, which a migration changes while its notes are open. */
    private final Supplier<StoreDirectory> state;

    public interface Note extends AutoCloseable {
        /** Drops the note, unless a temporary was left that a later opening should try to delete. */
        @Override
        void close();
    }

    public OutsideWork(DurableFiles files, Fingerprinter fingerprinter, Supplier<StoreDirectory> state) {
        this.disk = files.disk();
        this.temporaries = files.temporaries();
        this.fingerprinter = fingerprinter;
        this.state = state;
    }

    /** Notes that temporaries are about to be made beside a path. */
    public Note begin(Path target) {
        String name = nameFor(target);
        // A note of this name may be waiting for its disk to come back. Its temporaries go now, as the note will.
        if (Files.exists(note(name))) {
            temporaries.eraseAbandonedBeside(target);
        }
        DiskStep.ifPossible("note the work on", target, () -> write(note(name), PathBytes.of(target)));
        return () -> {
            if (!temporaries.hasLeftoverBeside(target)) {
                DiskStep.ifPossible("drop the note of", target, () -> disk.delete(note(name)));
            }
        };
    }

    private void write(Path note, byte[] target) throws IOException {
        try (FileReplacement file = FileReplacement.replace(state.get().disk(), note)) {
            file.write(HEADER.encode(checksum(target)), 0);
            file.write(ByteBuffer.wrap(target), HEADER.sizeBytes());
            file.commit();
        }
    }

    /** Deletes the temporaries in the state directory and those that the notes name. An absent disk's note stays. */
    public void tidy() {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(state.get().path())) {
            for (Path file : files) {
                String name = String.valueOf(file.getFileName());
                if (TemporaryNames.isTemporary(name) || (name.startsWith(PREFIX) && tidyBy(file))) {
                    disk.delete(file);
                }
            }
        } catch (IOException | DirectoryIteratorException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot tidy up outside the root", failure);
        }
    }

    /** Deletes the temporaries that a note names, and returns whether the note can be dropped. */
    private boolean tidyBy(Path note) throws IOException {
        try (InputStream in = Files.newInputStream(note)) {
            long checksum = HEADER.read(disk, note)[0];
            in.skipNBytes(HEADER.sizeBytes());
            byte[] path = in.readNBytes(MAX_PATH_BYTES);
            return checksum != checksum(path) || !isTarget(path) || tidyBeside(PathBytes.toPath(path), note);
        } catch (StoreFormatException damaged) {
            return true;
        }
    }

    /** Finding no temporaries settles a note only if the directory is the one that the note was made for. */
    private boolean tidyBeside(Path target, Path note) {
        boolean hadTemporaries = hasAbandonedBeside(target);
        return temporaries.eraseAbandonedBeside(target) && (hadTemporaries || note.endsWith(nameFor(target)));
    }

    private static boolean hasAbandonedBeside(Path target) {
        try {
            return !TemporaryNames.abandonedBeside(target).isEmpty();
        } catch (IOException absentOrHidden) {
            return false;
        }
    }

    private static boolean isTarget(byte[] path) {
        try {
            Path target = PathBytes.toPath(path);
            return target.isAbsolute() && target.getParent() != null;
        } catch (IllegalArgumentException noPath) {
            return false;
        }
    }

    private Path note(String name) {
        return state.get().path().resolve(name);
    }

    private String nameFor(Path target) {
        int path = (int) checksum(PathBytes.of(target));
        int directory = Long.hashCode(identityOf(Objects.requireNonNull(target.getParent())));
        return PREFIX + HexFormat.of().toHexDigits(path) + '-' + HexFormat.of().toHexDigits(directory);
    }

    /** A hash of a directory that survives a remount. Without lasting inodes, it covers only the mount's depth. */
    private long identityOf(Path directory) {
        fingerprinter.forgetMounts();
        try {
            FileStatus status = FileStatus.of(directory);
            long inode = fingerprinter.of(status).inode();
            long mount = Hashing.mix(0, MountPoints.depthOfInnermostAbove(directory));
            return Hashing.mix(Hashing.mix(mount, inode), inode == 0 ? 0 : status.createdEpochNanos());
        } catch (IOException absentOrHidden) {
            return 0;
        }
    }

    private static long checksum(byte[] path) {
        CRC32C crc = new CRC32C();
        crc.update(path);
        return crc.getValue();
    }
}
