package dev.cairn.index.objects;

import java.nio.file.FileSystemException;
import java.nio.file.Path;

/** An object's content is not what was committed. */
public final class CorruptContentException extends FileSystemException {
    private static final long serialVersionUID = 1;

    CorruptContentException(Item item, long foundBytes) {
        this(nameOf(item), "expected " + item.sizeBytes() + " bytes, found " + foundBytes);
    }

    CorruptContentException(Item item, long foundBytes, int foundChecksum) {
        this(nameOf(item), item.sizeBytes(), item.checksum(), describe(foundBytes, foundChecksum));
    }

    CorruptContentException(String name, long sizeBytes, int checksum, String found) {
        this(name, "expected " + describe(sizeBytes, checksum) + ", found " + found);
    }

    private CorruptContentException(String name, String difference) {
        super(name, null, "corrupt: " + difference);
    }

    static String describe(long sizeBytes, int checksum) {
        return sizeBytes + " bytes with the CRC-32C " + Integer.toHexString(checksum);
    }

    private static String nameOf(Item item) {
        return item.path().map(Path::toString).orElseGet(item.key()::toString);
    }
}
