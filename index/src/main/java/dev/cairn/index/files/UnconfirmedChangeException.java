package dev.cairn.index.files;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * An operation of a {@link FileDatabase} has taken effect, but the disk failed before that was durable, and it could
 * not be undone. The database shows the change, and a crash may still lose it. Any other exception but
 * {@link IncompleteRemovalException} means that the operation has not taken effect.
 */
public final class UnconfirmedChangeException extends IOException {
    private static final long serialVersionUID = 1;

    UnconfirmedChangeException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
