package dev.cairn.index.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.cairn.core.internal.tree.MountTable;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.FileDatabaseException.Problem;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What is mounted in a folder is not part of it: it may be a whole disk, or a second view of files that are elsewhere. */
final class MountPoints {
    private MountPoints() {}

    /** The mount points at or below a real path. Only Linux lists them. */
    static Set<Path> within(Path top) {
        return all().filter(mount -> mount.startsWith(top)).collect(Collectors.toSet());
    }

    /** How many names the mount point has on whose disk a real path lies. */
    static int depthOfInnermostAbove(Path path) {
        return all().filter(path::startsWith).mapToInt(Path::getNameCount).max().orElse(0);
    }

    private static Stream<Path> all() {
        return MountTable.read().mounts().stream()
                .map(mount -> PathBytes.toPath(mount.path().getBytes(ISO_8859_1)));
    }

    /** For a directory that is to be deleted, at once or after it has been copied. */
    static void requireNoneWithin(Path top) {
        for (Path mount : within(top)) {
            throw new FileDatabaseException(Problem.DIRECTORY_NOT_EMPTY, mount + " is a mount point; unmount it first");
        }
    }
}
