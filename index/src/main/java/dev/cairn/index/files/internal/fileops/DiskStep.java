package dev.cairn.index.files.internal.fileops;

import dev.cairn.core.internal.io.Uninterruptibly;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Path;

/** One step of an operation, which the disk may fail. The static methods say what follows when it does. */
@FunctionalInterface
public interface DiskStep {
    void run() throws IOException;

    /** Runs a step, and cleans up if it throws anything. */
    static void cleanUpOnFailure(DiskStep step, DiskStep cleanUp) throws IOException {
        try {
            step.run();
        } catch (IOException | RuntimeException | Error failure) {
            tryUndo(cleanUp, failure);
            throw failure;
        }
    }

    /**
     * Makes a change, and then runs one of two steps. A change that throws {@link UnconfirmedException} has been made
     * too. Whatever the change threw is thrown afterwards.
     */
    static void followUp(DiskStep change, DiskStep ifMade, DiskStep ifNotMade) throws IOException {
        try {
            change.run();
        } catch (IOException | RuntimeException | Error failure) {
            tryUndo(failure instanceof UnconfirmedException ? ifMade : ifNotMade, failure);
            throw failure;
        }
        ifMade.run();
    }

    /**
     * Runs the steps that make a change durable, and takes the change back if they fail.
     *
     * @param change what has been done, as the start of a sentence
     * @param undo must leave the change as it is if it throws
     * @throws UnconfirmedException if the change could not be taken back
     */
    static void confirmOrUndo(String change, DiskStep confirm, DiskStep undo) throws IOException {
        try {
            confirm.run();
        } catch (IOException failure) {
            throw tryUndo(undo, failure) ? failure : new UnconfirmedException(change, failure);
        }
    }

    /** Runs a step in answer to a failure, and returns whether it worked. If not, its failure is added to the first. */
    static boolean tryUndo(DiskStep undo, Throwable failure) {
        try {
            undo.run();
            return true;
        } catch (IOException alsoFailed) {
            failure.addSuppressed(alsoFailed);
            return false;
        }
    }

    /** Runs a step that the operation can do without. A failure is only logged, as "cannot ACTION PATH". */
    static void ifPossible(String action, Path path, DiskStep step) {
        try {
            step.run();
        } catch (IOException failure) {
            System.getLogger("dev.cairn").log(Level.DEBUG, "cannot " + action + " " + path, failure);
        }
    }

    /** Runs a step that an interrupt must not cut in half. */
    static void uninterruptibly(DiskStep step) throws IOException {
        Uninterruptibly.call(() -> {
            step.run();
            return null;
        });
    }
}
