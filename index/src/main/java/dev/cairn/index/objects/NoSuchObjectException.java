package dev.cairn.index.objects;

import java.io.IOException;

/** Metadata was committed for a key that is unknown or deleted. Nothing was changed. */
public final class NoSuchObjectException extends IOException {
    private static final long serialVersionUID = 1;

    NoSuchObjectException(ObjectKey key) {
        super("no object has the key " + key);
    }
}
