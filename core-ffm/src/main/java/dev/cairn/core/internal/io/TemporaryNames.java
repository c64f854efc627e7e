package dev.cairn.core.internal.io;

import dev.cairn.core.internal.tree.PathBytes;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Names of the form {@code .cairn-TARGET-PID-STARTSERIAL.tmp}, with eight hex digits for each part. The target's name
 * is hashed, so that the longest legal name still has a temporary. The process ID and a hash of the process's start
 * tell a later run whether the writer is gone: the ID alone would not, since a container's process gets the same one
 * each time.
 */
public final class TemporaryNames {
    private static final String PREFIX = ".cairn-";
    private static final String SUFFIX = ".tmp";
    private static final int DIGITS = 8;
    private static final int PID_START = PREFIX.length() + DIGITS + 1;
    private static final int LENGTH = PID_START + DIGITS + 1 + 2 * DIGITS + SUFFIX.length();
    private static final HexFormat HEX = HexFormat.of();
    private static final String THIS_PROCESS = signature(LivingProcess.current());
    private static final String NO_PROCESS = "00000000-00000000";

    /** Starts anywhere, because another class loader in this process has a counter of its own. */
    private static final AtomicInteger SERIAL =
            new AtomicInteger(ThreadLocalRandom.current().nextInt());

    private TemporaryNames() {}

    /** A new name in the directory of {@code target}, for something that this process is writing. */
    public static Path beside(Path target) {
        return beside(target, THIS_PROCESS);
    }

    /** A new name in the directory of {@code target}, for something that anyone may delete from now on. */
    public static Path discardedBeside(Path target) {
        return beside(target, NO_PROCESS);
    }

    private static Path beside(Path target, String process) {
        return target.resolveSibling(prefixFor(target) + process + HEX.toHexDigits(SERIAL.incrementAndGet()) + SUFFIX);
    }

    private static String signature(LivingProcess process) {
        return HEX.toHexDigits((int) process.pid())
                + '-'
                + HEX.toHexDigits(process.start().hashCode());
    }

    /** Deletes the target's temporary files whose processes have ended. Failing to costs only space. */
    static void sweep(Disk disk, Path target) {
        try {
            for (Path abandoned : abandonedBeside(target)) {
                disk.delete(abandoned);
            }
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot sweep temporaries of " + target, failure);
        }
    }

    /** The target's temporaries whose processes have ended. It lists the whole directory. */
    public static List<Path> abandonedBeside(Path target) throws IOException {
        String prefix = prefixFor(target);
        List<Path> abandoned = new ArrayList<>();
        try (DirectoryStream<Path> siblings = Files.newDirectoryStream(Objects.requireNonNull(target.getParent()))) {
            for (Path sibling : siblings) {
                String name = String.valueOf(sibling.getFileName());
                if (name.startsWith(prefix) && isAbandoned(name)) {
                    abandoned.add(sibling);
                }
            }
        } catch (DirectoryIteratorException failure) {
            throw Objects.requireNonNull(failure.getCause());
        }
        return abandoned;
    }

    public static boolean isTemporary(String name) {
        return name.length() == LENGTH && name.matches("\\.cairn-[0-9a-f]{8}-[0-9a-f]{8}-[0-9a-f]{16}\\.tmp");
    }

    /** Whether a name has our form, and the process that made it has ended or cannot be seen from this one. */
    public static boolean isAbandoned(String name) {
        if (!isTemporary(name) || name.startsWith(THIS_PROCESS, PID_START)) {
            return false;
        }
        LivingProcess maker = LivingProcess.find(HexFormat.fromHexDigitsToLong(name, PID_START, PID_START + DIGITS));
        return maker == null || !name.startsWith(signature(maker), PID_START);
    }

    /** Whether a path has a name from {@link #discardedBeside}. */
    public static boolean isDiscarded(Path path) {
        String name = String.valueOf(path.getFileName());
        return isTemporary(name) && name.startsWith(NO_PROCESS, PID_START);
    }

    /** A temporary that gets another name stays one of the same target. */
    private static String prefixFor(Path target) {
        byte[] name = PathBytes.of(Objects.requireNonNull(target.getFileName()));
        String text = PathBytes.decode(name);
        if (isTemporary(text)) {
            return text.substring(0, PID_START);
        }
        return PREFIX + HEX.toHexDigits(Arrays.hashCode(name)) + '-';
    }
}
