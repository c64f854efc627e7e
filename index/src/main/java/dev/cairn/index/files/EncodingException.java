package dev.cairn.index.files;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A value could not be written as JSON or bincode, or bytes could not be read as one. */
public abstract sealed class EncodingException extends IOException {
    private static final long serialVersionUID = 1;

    EncodingException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** A value could not be written or read as JSON. If Jackson reported the failure, its exception is the cause. */
    public static final class Json extends EncodingException {
        private static final long serialVersionUID = 1;

        Json(String message, @Nullable Throwable cause) {
            super(message, cause);
        }
    }

    /** A value could not be written or read as bincode. */
    public static final class Bincode extends EncodingException {
        private static final long serialVersionUID = 1;

        Bincode(String message, @Nullable Throwable cause) {
            super(message, cause);
        }
    }
}
