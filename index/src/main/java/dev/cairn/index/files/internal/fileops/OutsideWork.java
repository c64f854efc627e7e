package dev.cairn.index.files;

import dev.cairn.core.internal.bytes.Hashing;
import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.core.internal.io.TemporaryNames;
import dev.cairn.core.internal.tree.FileStatus;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.internal.log.FileHeader;
import java.io.IOException;
import java.io.InputStream;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.zip.CRC32C;

/**
 * Notes of the places outside the root where an export or a migration may have temporaries. No scan goes there, so
 * without a note a killed process would leave them for ever. A note is a file in the state directory: a header with the
 * CRC-32C of an absolute path, and that path. Its name says which directory held that path, because an empty mount point
 * or another disk can stand in for it.
 *
 * <p>Failures here cost only space, and must not stop an export that would make room on a full disk.
 */
final class OutsideWork {
    private static final FileHeader HEADER = new FileHeader("CTMP", 1);
    private static final String PREFIX = "outside-";
    private static final int MAX_PATH_BYTES = 4096;

    private final OpenDatabase database;

    /** By target. Where there are no times of birth, the work itself changes the name that its note would get. */
    private final Map<Path, String> begun = new HashMap<>();

    OutsideWork(OpenDatabase database) {
        this.database = database;
    }

    /** Notes that temporaries are about to be made beside a path. */
    void begin(Path target) {
        byte[] path = PathBytes.of(target);
        String name = fullNameFor(target);
        begun.put(target, name);
        // An earlier note of this name may have waited for its disk, and this one will be dropped at the end.
        if (Files.exists(note(name))) {
            database.temporaries.eraseAbandonedBeside(target);
        }
        try (FileReplacement note = FileReplacement.replace(database.state().disk(), note(name))) {
            note.write(HEADER.encode(checksum(path)), 0);
            note.write(ByteBuffer.wrap(path), HEADER.sizeBytes());
            note.commit();
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot note the work on " + target, failure);
        }
    }

    /** Drops the note, unless something was left that a later opening should try again. */
    void end(Path target) {
        try {
            String name = begun.remove(target);
            if (name != null && !database.temporaries.hasLeftoverBeside(target)) {
                database.disk.delete(note(name));
            }
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot drop the note of " + target, failure);
        }
    }

    /** Tidies what the notes name, and the state directory's own temporaries. A note of an absent disk stays. */
    void tidy() {
        try (DirectoryStream<Path> files =
                Files.newDirectoryStream(database.state().path())) {
            for (Path file : files) {
                String name = String.valueOf(file.getFileName());
                if (TemporaryNames.isTemporary(name) || (name.startsWith(PREFIX) && tidyBy(file))) {
                    database.disk.delete(file);
                }
            }
        } catch (IOException | DirectoryIteratorException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot tidy up outside the root", failure);
        }
    }

    /** Returns whether the note is of no more use. */
    private boolean tidyBy(Path note) throws IOException {
        try (InputStream in = Files.newInputStream(note)) {
            long checksum = HEADER.read(database.disk, note)[0];
            in.skipNBytes(HEADER.sizeBytes());
            byte[] path = in.readNBytes(MAX_PATH_BYTES);
            return checksum != checksum(path) || !isTarget(path) || tidyBeside(PathBytes.toPath(path), note);
        } catch (StoreFormatException damaged) {
            return true;
        }
    }

    private boolean tidyBeside(Path target, Path note) {
        boolean hadTemporaries = hasAbandonedBeside(target);
        return database.temporaries.eraseAbandonedBeside(target)
                && (hadTemporaries || note.endsWith(fullNameFor(target)) || note.endsWith(nameFor(target)));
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
        return database.state().path().resolve(name);
    }

    private String fullNameFor(Path target) {
        int directory = Long.hashCode(identityOf(Objects.requireNonNull(target.getParent())));
        return nameFor(target) + '-' + HexFormat.of().toHexDigits(directory);
    }

    /** A note whose name ends here says nothing of the directory, and so goes for any. */
    private static String nameFor(Path target) {
        return PREFIX + HexFormat.of().toHexDigits((int) checksum(PathBytes.of(target)));
    }

    /** A hash of what lasts when a disk is mounted again. Without inodes, that is only where it is mounted. */
    private long identityOf(Path directory) {
        database.fingerprinter.forgetMounts();
        try {
            FileStatus status = FileStatus.of(directory);
            long inode = database.fingerprinter.of(status).inode();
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
