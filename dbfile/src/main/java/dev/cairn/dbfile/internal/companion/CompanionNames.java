package dev.cairn.dbfile.internal.companion;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.core.internal.tree.PathBytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;

/**
 * The names of the files beside a snapshot. The user did not choose them, so a file with such a name may be the user's
 * own. Only its content shows that Cairn wrote it.
 *
 * @param snapshot the file itself, not a link to it
 */
public record CompanionNames(Path snapshot) {
    private static final int TEXT_SAMPLE_BYTES = 4096;

    /** The longest name of a snapshot that leaves room for the longest suffix, in the usual 255 bytes. */
    public static final int MAX_NAME_BYTES = 241;

    private static final String SUFFIX = ".meta";

    public static CompanionNames of(Path snapshot) throws IOException {
        return new CompanionNames(Files.isSymbolicLink(snapshot) ? FileReplacement.locate(snapshot) : snapshot);
    }

    public Path companion() {
        return withSuffix(SUFFIX);
    }

    /** The name that a new companion has while its snapshot, which has this checksum, replaces the old snapshot. */
    public Path staged(int snapshotChecksum) {
        return withSuffix(SUFFIX + '.' + HexFormat.of().toHexDigits(snapshotChecksum));
    }

    /** Where an update keeps the digests that it has computed, until it is done. */
    public Path journal() {
        return withSuffix(".progress");
    }

    private Path withSuffix(String suffix) {
        return snapshot.resolveSibling(PathBytes.toPath(PathBytes.encode(nameOf(snapshot) + suffix)));
    }

    private static String nameOf(Path file) {
        return PathBytes.decode(PathBytes.of(Objects.requireNonNullElse(file.getFileName(), file)));
    }

    public Path directory() {
        return Objects.requireNonNull(snapshot.toAbsolutePath().getParent());
    }

    /** Lists the staged companions. One stays for more than a moment only after a crash. */
    public List<Path> listStaged() throws IOException {
        String prefix = nameOf(snapshot) + SUFFIX + '.';
        List<Path> staged = new ArrayList<>();
        try (DirectoryStream<Path> siblings = Files.newDirectoryStream(directory())) {
            for (Path sibling : siblings) {
                String name = sibling.toString().contains(SUFFIX + '.') ? nameOf(sibling) : "";
                if (name.startsWith(prefix)
                        && name.substring(prefix.length()).matches("[0-9a-f]{8}")
                        && isOursOrUnreadable(sibling)) {
                    staged.add(sibling);
                }
            }
        } catch (AccessDeniedException | NoSuchFileException | DirectoryIteratorException unlisted) {
            // A directory can be writable and not readable. A staged file that is left there costs only space.
        }
        return staged;
    }

    /** Whether a file with a companion's name is one, however damaged. A crash or a bad disk may leave only zeros. */
    public static boolean isCompanion(Path file) throws IOException {
        return Files.isRegularFile(file) && (hasMagicAtEitherEnd(file) || hasOnlyZeros(file));
    }

    /** Whether a regular file of any name looks like a companion. */
    public static boolean hasMagicAtEitherEnd(Path file) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            long last = Math.max(0, channel.size() - CompanionHeader.MAGIC_BYTES);
            return hasMagicAt(channel, 0) || hasMagicAt(channel, last);
        }
    }

    private static boolean hasOnlyZeros(Path file) throws IOException {
        byte[] zeros = new byte[8192];
        byte[] chunk = new byte[zeros.length];
        try (InputStream in = Files.newInputStream(file)) {
            for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
                if (!Arrays.equals(chunk, 0, count, zeros, 0, count)) {
                    return false;
                }
            }
            return true;
        }
    }

    /** Whether the start of a file is UTF-8. */
    static boolean beginsAsText(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            ByteBuffer start = ByteBuffer.wrap(in.readNBytes(TEXT_SAMPLE_BYTES));
            return !UTF_8.newDecoder()
                    .decode(start, CharBuffer.allocate(TEXT_SAMPLE_BYTES), false)
                    .isError();
        }
    }

    /** Whether a file with a companion's name is one, or cannot be read to find out. */
    public static boolean isOursOrUnreadable(Path file) {
        try {
            return isCompanion(file);
        } catch (IOException unreadable) {
            return true;
        }
    }

    private static boolean hasMagicAt(FileChannel channel, long position) throws IOException {
        ByteBuffer word = ByteBuffer.allocate(CompanionHeader.MAGIC_BYTES).order(ByteOrder.LITTLE_ENDIAN);
        channel.read(word, position);
        return word.getInt(0) == CompanionHeader.MAGIC;
    }
}
