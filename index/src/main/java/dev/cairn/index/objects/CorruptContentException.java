package dev.cairn.index.objects;

import java.nio.file.FileSystemException;
import java.nio.file.Path;

/** An object's content is not what was committed. */
public final class CorruptContentException extends FileSystemException {
    private static final long serialVersionUID = 1;

    CorruptContentException(Item item) {
        super(
                item.path().map(Path::toString).orElseGet(item.key()::toString),
                null,
                "corrupt: expected " + item.sizeBytes() + " bytes with the CRC-32C "
                        + Integer.toHexString(item.checksum()));
    }
}
