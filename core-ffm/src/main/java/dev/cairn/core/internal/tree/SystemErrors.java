package dev.cairn.core.internal.tree;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.Map;

/**
 * Tells a file system that lacks a feature from one that has failed. {@code java.nio} gives no error numbers, only the C
 * library's text for them in the user's language, so that is what must be compared.
 */
public final class SystemErrors {
    private static final Map<Integer, String> UNSUPPORTED = Map.of(
            Errno.ENODEV, "No such device",
            Errno.EINVAL, "Invalid argument",
            Errno.ENOSYS, "Function not implemented",
            Errno.EOPNOTSUPP, "Operation not supported");

    private SystemErrors() {}

    /** Whether a failure to sync or to map a file says that its file system cannot do that at all. */
    public static boolean isUnsupported(IOException failure) {
        String reason = failure instanceof FileSystemException named ? named.getReason() : failure.getMessage();
        if (reason == null) {
            return false;
        }
        // Without native access only the English text is known, so in another language this errs towards a failure.
        return UNSUPPORTED.values().stream().anyMatch(reason::endsWith)
                || (DirectoryReader.isNativeAvailable()
                        && UNSUPPORTED.keySet().stream().map(Errno::describe).anyMatch(reason::endsWith));
    }
}
