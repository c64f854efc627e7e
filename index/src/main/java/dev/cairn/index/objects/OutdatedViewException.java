package dev.cairn.index.objects;

import java.nio.file.FileSystemException;
import java.nio.file.Path;

/**
 * A {@linkplain IndexDbOptions#readOnly read-only view} was asked for content that the store's writer has since
 * replaced or deleted. Nothing is damaged: {@linkplain IndexDb#refresh refresh} the view, and ask again.
 */
public final class OutdatedViewException extends FileSystemException {
    private static final long serialVersionUID = 1;

    OutdatedViewException(Path file) {
        super(file.toString(), null, "replaced or deleted since the store was opened for reading");
    }
}
