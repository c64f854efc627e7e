package dev.cairn.index.files.internal.fileops;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.cairn.core.internal.tree.MountTable;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.internal.fileops.ObstacleException.Obstacle;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds mount points. A mount may be a whole disk or a view of other files, so no deletion may take it along. */
public final class MountPoints {
    private MountPoints() {}

    /** The mount points at or below a real path. Only Linux lists them. */
    public static Set<Path> within(Path top) {
        return all().filter(mount -> mount.startsWith(top)).collect(Collectors.toSet());
    }

    /** The number of names in the path of the nearest mount point at or above a real path. */
    static int depthOfInnermostAbove(Path path) {
        return all().filter(path::startsWith).mapToInt(Path::getNameCount).max().orElse(0);
    }

    private static Stream<Path> all() {
        return MountTable.read().mounts().stream()
                .map(mount -> PathBytes.toPath(mount.path().getBytes(ISO_8859_1)));
    }

    /** Refuses a path that is to be deleted, at once or after it has been copied, if anything is mounted in it. */
    public static void requireNoneWithin(Path top) throws ObstacleException {
        for (Path mount : within(top)) {
            throw new ObstacleException(Obstacle.MOUNT_POINT, mount + " is a mount point; unmount it first");
        }
    }
}
