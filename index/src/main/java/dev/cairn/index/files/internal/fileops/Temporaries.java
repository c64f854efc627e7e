package dev.cairn.index.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.TemporaryNames;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Deletes the temporaries that are no longer needed, and remembers those that it cannot. */
final class Temporaries {
    private final Disk disk;
    private final Map<Path, IOException> leftovers = new ConcurrentHashMap<>();

    Temporaries(Disk disk) {
        this.disk = disk;
    }

    /** Deletes a temporary if it exists, and returns whether it is gone. */
    boolean erase(Path temporary) {
        Path path = temporary;
        try {
            if (Files.isDirectory(path, NOFOLLOW_LINKS) && !TemporaryNames.isDiscarded(path)) {
                // A maker in another container looks dead. Under a new name, its copy fails rather than getting holes.
                Path discarded = TemporaryNames.discardedBeside(path);
                disk.rename(path, discarded);
                path = discarded;
            }
            TreeEraser.erase(disk, path);
            return true;
        } catch (NoSuchFileException gone) {
            return true;
        } catch (IOException failure) {
            path = Seclusion.hide(disk, path);
            if (leftovers.put(path, failure) == null) {
                System.getLogger("dev.cairn").log(Level.DEBUG, "cannot delete the temporary " + path, failure);
            }
            return false;
        }
    }

    /** Notes a temporary that must stay for now, if it exists. */
    void discardLater(Path temporary, IOException reason) {
        leftovers.put(temporary, reason);
    }

    /** Whether a temporary is no longer needed: its process has ended, or this one has given it up. */
    boolean isUnneeded(Path temporary) {
        return leftovers.containsKey(temporary) || TemporaryNames.isAbandoned(String.valueOf(temporary.getFileName()));
    }

    /** Deletes what ended processes left of their work on a path, and returns whether all of it is gone. */
    boolean eraseAbandonedBeside(Path target) {
        try {
            boolean allGone = true;
            for (Path abandoned : TemporaryNames.abandonedBeside(target)) {
                allGone &= erase(abandoned);
            }
            return allGone;
        } catch (IOException absentOrHidden) {
            return false;
        }
    }

    /** Whether one of the leftovers is in the directory of a path. */
    boolean hasLeftoverBeside(Path target) {
        return leftovers().stream()
                .anyMatch(leftover ->
                        leftover.path().resolveSibling(target.getFileName()).equals(target));
    }

    /** Keeps track of the leftovers in a directory that has moved. */
    void moved(Path from, Path to) {
        for (Path path : List.copyOf(leftovers.keySet())) {
            IOException cause = path.startsWith(from) ? leftovers.remove(path) : null;
            if (cause != null) {
                leftovers.put(to.resolve(from.relativize(path)), cause);
            }
        }
    }

    List<Leftover> leftovers() {
        leftovers.keySet().removeIf(path -> Files.notExists(path, NOFOLLOW_LINKS));
        return leftovers.entrySet().stream()
                .map(entry -> new Leftover(entry.getKey(), entry.getValue()))
                .sorted(Comparator.comparing(Leftover::path))
                .toList();
    }
}
