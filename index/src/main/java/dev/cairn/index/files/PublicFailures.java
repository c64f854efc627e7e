package dev.cairn.index.files;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.index.files.FileDatabaseException.Problem;
import dev.cairn.index.files.internal.fileops.ObstacleException;
import dev.cairn.index.files.internal.fileops.ObstacleException.Obstacle;
import dev.cairn.index.files.internal.fileops.UnconfirmedException;
import java.io.IOException;
import java.util.Objects;

/** Turns the exceptions of the inner packages into those that {@link FileDatabase} documents. */
final class PublicFailures {
    private PublicFailures() {}

    static <R> R from(ThrowingSupplier<R, IOException> work) throws IOException {
        try {
            return work.get();
        } catch (UnconfirmedException inner) {
            throw withDetailsOf(
                    inner,
                    new UnconfirmedChangeException(Objects.requireNonNull(inner.getMessage()), inner.getCause()));
        } catch (ObstacleException inner) {
            FileDatabaseException refusal =
                    new FileDatabaseException(problemOf(inner.obstacle()), Objects.requireNonNull(inner.getMessage()));
            refusal.initCause(inner.getCause());
            throw withDetailsOf(inner, refusal);
        }
    }

    private static Problem problemOf(Obstacle obstacle) {
        return switch (obstacle) {
            case MOUNT_POINT -> Problem.HOLDS_MOUNT_POINT;
            case INNER_DATABASE -> Problem.HOLDS_DATABASE;
            case UNREADABLE_DIRECTORY -> Problem.HOLDS_UNREADABLE_DIRECTORY;
            case DESTINATION_INSIDE_SOURCE -> Problem.DESTINATION_INSIDE_SOURCE;
            case FILE_SYSTEM_ROOT -> Problem.FILE_SYSTEM_ROOT;
        };
    }

    private static <E extends Exception> E withDetailsOf(IOException inner, E outer) {
        outer.setStackTrace(inner.getStackTrace());
        for (Throwable suppressed : inner.getSuppressed()) {
            outer.addSuppressed(suppressed);
        }
        return outer;
    }
}
