package dev.cairn.core.internal.io;

import dev.cairn.core.internal.tree.PathBytes;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Names of the form {@code .cairn-TARGET-PID-RANDOM.tmp}, all in hex. The target's name is hashed, so that the longest
 * legal name still has a temporary; the process ID tells a later run whether the writer is gone.
 */
public final class TemporaryNames {
    private static final String PREFIX = ".cairn-";
    private static final String SUFFIX = ".tmp";
    private static final int PID_START = PREFIX.length() + 8 + 1;
    private static final int LENGTH = PID_START + 8 + 1 + 16 + SUFFIX.length();

    private TemporaryNames() {}

    /** A new name in the directory of {@code target}. */
    public static Path beside(Path target) {
        HexFormat hex = HexFormat.of();
        String pid = hex.toHexDigits((int) ProcessHandle.current().pid());
        String random = hex.toHexDigits(ThreadLocalRandom.current().nextLong());
        return target.resolveSibling(prefixFor(target) + pid + '-' + random + SUFFIX);
    }

    /** Deletes the target's temporaries whose processes have ended. Failing to costs only space. */
    static void sweep(Disk disk, Path target) {
        String prefix = prefixFor(target);
        try (DirectoryStream<Path> siblings = Files.newDirectoryStream(Objects.requireNonNull(target.getParent()))) {
            for (Path sibling : siblings) {
                String name = String.valueOf(sibling.getFileName());
                if (name.startsWith(prefix) && isAbandoned(name)) {
                    disk.delete(sibling);
                }
            }
        } catch (IOException | DirectoryIteratorException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot sweep temporaries of " + target, failure);
        }
    }

    /** Whether a name has our form. */
    public static boolean isTemporary(String name) {
        return name.length() == LENGTH && name.matches("\\.cairn-[0-9a-f]{8}-[0-9a-f]{8}-[0-9a-f]{16}\\.tmp");
    }

    /** Whether a name has our form, and the process that made it has ended. */
    public static boolean isAbandoned(String name) {
        return isTemporary(name)
                && ProcessHandle.of(HexFormat.fromHexDigitsToLong(name, PID_START, PID_START + 8))
                        .isEmpty();
    }

    private static String prefixFor(Path target) {
        byte[] name = PathBytes.of(Objects.requireNonNull(target.getFileName()));
        return PREFIX + HexFormat.of().toHexDigits(Arrays.hashCode(name)) + '-';
    }
}
