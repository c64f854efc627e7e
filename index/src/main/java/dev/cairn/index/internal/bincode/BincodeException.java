package dev.cairn.index.internal.bincode;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A value could not be encoded or decoded. The public API passes the message and the cause on in its own exception. */
public final class BincodeException extends IOException {
    private static final long serialVersionUID = 1;

    BincodeException(String message) {
        super(message);
    }

    BincodeException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
