package dev.cairn.index.files.internal.fileops;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.io.DirectoryLock;
import dev.cairn.index.StoreLockedException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/**
 * A move to another file system: stage a copy, give it its name, and delete the original. The move has taken effect
 * once the original has lost its name. Until then a failure deletes the copy.
 */
public final class MoveByCopy implements AutoCloseable {
    private final DurableFiles files;
    private final Path from;
    private final Path to;
    private final long signature;

    /** The locks of the databases in the tree. One that was open during the move would lose what it wrote. */
    private final Map<Path, DirectoryLock> locks = new HashMap<>();

    /**
     * Prepares a move, and refuses one whose original could not be deleted, so that nothing is copied in vain.
     *
     * @param ownState the state directory whose lock the caller has
     * @throws StoreLockedException if another database in the tree is open
     */
    public MoveByCopy(DurableFiles files, Path from, Path to, Path ownState) throws IOException {
        this.files = files;
        this.from = from;
        this.to = to;
        Path parent = Objects.requireNonNull(from.getParent());
        if (!Files.isWritable(parent)) {
            throw new AccessDeniedException(parent.toString(), null, "it cannot be written, so nothing can leave it");
        }
        MountPoints.requireNoneWithin(from);
        Seclusion.requirePossible(from);
        TreeSurvey survey = survey(from);
        this.signature = survey.signature();
        for (Path state : survey.stateDirectories()) {
            if (!state.equals(ownState)) {
                DiskStep.cleanUpOnFailure(() -> lock(state), this::close);
            }
        }
    }

    private void lock(Path state) throws IOException {
        DirectoryLock lock = DirectoryLock.tryAcquire(state);
        if (lock == null) {
            throw new StoreLockedException(Objects.requireNonNull(state.getParent()));
        }
        locks.put(state, lock);
    }

    /** Returns the temporary name of a whole copy. */
    public Path stage() throws IOException {
        return files.stage(from, to, TreeCopy.Purpose.MOVE);
    }

    /** Gives the staged copy its name, runs a step, and deletes the original. */
    public void finish(Path staged, DiskStep beforeDeleting) throws IOException {
        try {
            files.publish(staged, to);
        } catch (UnconfirmedException copyStays) {
            throw copyIsLeft(Objects.requireNonNull(copyStays.getCause()));
        }
        try {
            beforeDeleting.run();
            deleteOriginal();
        } catch (UnconfirmedException moved) {
            throw moved;
        } catch (IOException failure) {
            throw DiskStep.tryUndo(() -> files.takeBack(to), failure) ? failure : copyIsLeft(failure);
        }
    }

    /**
     * Deletes the original, unless another program has changed it. A directory is checked a second time under its
     * temporary name, where no other program can reach it any more.
     */
    private void deleteOriginal() throws IOException {
        requireUnchanged(from);
        files.delete(from, aside -> {
            if (Files.isDirectory(aside, NOFOLLOW_LINKS)) {
                requireUnchanged(aside);
            }
        });
    }

    private void requireUnchanged(Path original) throws IOException {
        if (survey(original).signature() != signature) {
            throw new FileSystemException(from.toString(), null, "another program changed it while it was copied");
        }
    }

    private TreeSurvey survey(Path original) throws IOException {
        return TreeSurvey.of(original, Objects.requireNonNull(to.getParent()));
    }

    private IOException copyIsLeft(Throwable cause) {
        return new IOException(from + " was not moved, and a copy is left at " + to, cause);
    }

    /** Throws nothing, because a failure to unlock would say nothing about whether the move was made. */
    @Override
    public void close() {
        locks.forEach((state, lock) -> DiskStep.ifPossible("unlock", state, lock::close));
    }
}
