package dev.cairn.index.internal.json;

import org.jspecify.annotations.Nullable;

/** A value could not be written or read. The public API passes the message and the cause on in its own exception. */
public final class JsonException extends Exception {
    private static final long serialVersionUID = 1;

    JsonException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
