package dev.cairn.index.files.internal.fileops;

import java.io.IOException;

/** A change has been made, but the disk failed before it was durable, and it could not be taken back. */
public final class UnconfirmedException extends IOException {
    private static final long serialVersionUID = 1;

    /** Takes what has been done, as the start of a sentence, and the failure of the disk. */
    public UnconfirmedException(String change, IOException cause) {
        super(change + ", but that may not survive a crash: " + cause.getMessage(), cause);
    }
}
