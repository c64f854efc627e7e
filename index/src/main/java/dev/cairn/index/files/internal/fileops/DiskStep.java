package dev.cairn.index.files;

import java.io.IOException;

/** One step of an operation, which the disk may fail. */
@FunctionalInterface
interface DiskStep {
    void run() throws IOException;

    /**
     * Runs the steps that make a change durable, and takes the change back if they fail.
     *
     * @param change what has been done, as the start of a sentence
     * @param undo must leave the change as it is if it throws
     * @throws UnconfirmedChangeException if the change could not be taken back
     */
    static void confirmOrUndo(String change, DiskStep confirm, DiskStep undo) throws IOException {
        try {
            confirm.run();
        } catch (IOException failure) {
            if (!tryUndo(undo, failure)) {
                throw new UnconfirmedChangeException(change, failure);
            }
            throw failure;
        }
    }

    /** Returns whether the step succeeded. If not, its failure is added to the one that called for it. */
    static boolean tryUndo(DiskStep undo, Exception failure) {
        try {
            undo.run();
            return true;
        } catch (IOException alsoFailed) {
            failure.addSuppressed(alsoFailed);
            return false;
        }
    }
}
