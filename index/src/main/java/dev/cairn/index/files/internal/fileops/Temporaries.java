package dev.cairn.index.files.internal.fileops;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.TemporaryNames;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SequencedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** Deletes the temporaries that are no longer needed, and remembers those that it cannot. */
public final class Temporaries {
    private final Disk disk;
    private final Map<Path, IOException> leftovers = new ConcurrentHashMap<>();

    Temporaries(Disk disk) {
        this.disk = disk;
    }

    /** Deletes a temporary if it exists, and returns whether it is gone. */
    public boolean erase(Path temporary) {
        Path path = temporary;
        try {
            if (Files.isDirectory(path, NOFOLLOW_LINKS) && !TemporaryNames.isDiscarded(path)) {
                // A process in another container looks dead from here, and may still be copying into this directory.
                // Renaming the directory first makes that copy fail, instead of being finished with files missing.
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

    /** Deletes a path if it is a temporary whose process has ended, or one that this process has given up. */
    public void eraseIfUnneeded(Path path) {
        if (leftovers.containsKey(path) || TemporaryNames.isAbandoned(String.valueOf(path.getFileName()))) {
            erase(path);
        }
    }

    /** Deletes a target's temporaries whose processes have ended, and returns whether all of them are gone. */
    public boolean eraseAbandonedBeside(Path target) {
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

    boolean hasLeftoverBeside(Path target) {
        return leftovers().keySet().stream()
                .anyMatch(leftover -> Objects.equals(leftover.getParent(), target.getParent()));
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

    /** The temporaries that could not be deleted and still exist, sorted by path, each with the reason. */
    public SequencedMap<Path, IOException> leftovers() {
        leftovers.keySet().removeIf(path -> Files.notExists(path, NOFOLLOW_LINKS));
        return new TreeMap<>(leftovers);
    }
}
