package dev.cairn.index.objects;

import dev.cairn.index.objects.internal.record.Key;
import java.util.NoSuchElementException;

/** Metadata was committed for a key that is unknown or deleted. Nothing was changed. */
public final class UnknownKeyException extends NoSuchElementException {
    private static final long serialVersionUID = 1;

    UnknownKeyException(Key key) {
        super("no object has the key " + key);
    }
}
