package dev.cairn.index.objects;

import java.nio.file.FileSystemException;
import java.nio.file.Path;

/** An object's content is not what was committed. */
public final class CorruptContentException extends FileSystemException {
    private static final long serialVersionUID = 1;

    CorruptContentException(Item item) {
        this(item.path().map(Path::toString).orElseGet(item.key()::toString), item.sizeBytes(), item.checksum());
    }

    /** For a file that is too short. */
    CorruptContentException(Item item, long foundBytes) {
        super(
                item.path().orElseThrow().toString(),
                null,
                "corrupt: expected " + item.sizeBytes() + " bytes, found " + foundBytes);
    }

    CorruptContentException(String name, long sizeBytes, int checksum) {
        super(
                name,
                null,
                "corrupt: expected " + sizeBytes + " bytes with the CRC-32C " + Integer.toHexString(checksum));
    }
}
