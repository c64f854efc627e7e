package dev.cairn.dbfile.scan.internal.walk;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.cairn.core.internal.io.FileReplacement;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.dbfile.BytePath;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Leaves out what the filter rejects, system files such as {@code .DS_Store}, and the scan's own output. */
final class EntrySelector {
    private static final byte[] FINDER_SETTINGS = ".DS_Store".getBytes(US_ASCII);
    private static final byte[][] SYSTEM_FILE_NAMES =
            System.getProperty("os.name", "").startsWith("Mac")
                    ? names(".Spotlight-V100", ".DocumentRevisions-V100", ".Trashes", ".fseventsd")
                    : names();

    private final PathFilter filter;
    private final byte[][] ownPaths;

    EntrySelector(PathFilter filter, Path root, List<Path> ownFiles) throws IOException {
        Path realRoot = root.toRealPath();
        List<byte[]> inside = new ArrayList<>();
        for (Path file : ownFiles) {
            Path real = FileReplacement.locate(file);
            if (real.startsWith(realRoot)) {
                inside.add(PathBytes.of(realRoot.relativize(real)));
            }
        }
        this.filter = filter;
        this.ownPaths = inside.toArray(new byte[0][]);
    }

    /** Whether an entry is left out whatever its type. */
    boolean ignores(byte[] path, byte[] name) {
        return (name[0] == '.' && contains(SYSTEM_FILE_NAMES, name)) || contains(ownPaths, path);
    }

    boolean accepts(byte[] path, byte[] name, boolean directory) {
        // The Finder's .DS_Store is always a file, so a directory of that name is the user's.
        if (!directory && Arrays.equals(name, FINDER_SETTINGS)) {
            return false;
        }
        return filter.equals(PathFilter.ALL) || filter.accepts(BytePath.of(path), directory);
    }

    /** For an entry that could not be examined. A {@code .DS_Store} is assumed to be the Finder's short-lived file. */
    boolean mayHaveWanted(byte[] path, byte[] name) {
        return !Arrays.equals(name, FINDER_SETTINGS) && (accepts(path, name, false) || accepts(path, name, true));
    }

    private static boolean contains(byte[][] all, byte[] one) {
        for (byte[] candidate : all) {
            if (Arrays.equals(candidate, one)) {
                return true;
            }
        }
        return false;
    }

    private static byte[][] names(String... names) {
        byte[][] bytes = new byte[names.length][];
        for (int i = 0; i < names.length; i++) {
            bytes[i] = names[i].getBytes(US_ASCII);
        }
        return bytes;
    }
}
