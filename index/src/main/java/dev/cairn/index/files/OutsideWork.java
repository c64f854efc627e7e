package dev.cairn.index.files;

import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.core.internal.io.TemporaryNames;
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
import java.util.HexFormat;
import java.util.zip.CRC32C;

/**
 * Notes of the places outside the root where an export or a migration may have temporaries. No scan goes there, so
 * without a note a killed process would leave them for ever. A note is a file in the state directory: a header with the
 * CRC-32C of an absolute path, and that path.
 *
 * <p>Failures here cost only space, and must not stop an export that would make room on a full disk.
 */
record OutsideWork(OpenDatabase database) {
    private static final FileHeader HEADER = new FileHeader("CTMP", 1);
    private static final String PREFIX = "outside-";
    private static final int MAX_PATH_BYTES = 4096;

    /** Notes that temporaries are about to be made beside a path. */
    void begin(Path target) {
        byte[] path = PathBytes.of(target);
        try (FileReplacement note = FileReplacement.replace(database.state().disk(), noteFor(path))) {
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
            if (!database.temporaries.hasLeftoverBeside(target)) {
                database.disk.delete(noteFor(PathBytes.of(target)));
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
            return checksum != checksum(path)
                    || !isTarget(path)
                    || database.temporaries.eraseAbandonedBeside(PathBytes.toPath(path));
        } catch (StoreFormatException damaged) {
            return true;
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

    private Path noteFor(byte[] path) {
        return database.state().path().resolve(PREFIX + HexFormat.of().toHexDigits((int) checksum(path)));
    }

    private static long checksum(byte[] path) {
        CRC32C crc = new CRC32C();
        crc.update(path);
        return crc.getValue();
    }
}
