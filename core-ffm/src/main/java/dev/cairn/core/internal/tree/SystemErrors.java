package dev.cairn.core.internal.tree;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.Map;

/**
 * The failures that only their text tells apart. {@code java.nio} gives no error numbers, only the C library's words
 * for them in the user's language. Without native access only the English words are known, so in another language
 * each question is answered with no.
 */
public final class SystemErrors {
    private static final Map<Integer, String> UNSUPPORTED = Map.of(
            Errno.ENODEV, "No such device",
            Errno.EINVAL, "Invalid argument",
            Errno.ENOSYS, "Function not implemented",
            Errno.EOPNOTSUPP, "Operation not supported");
    private static final Map<Integer, String> OUT_OF_SPACE =
            Map.of(Errno.ENOSPC, "No space left on device", Errno.EDQUOT, "quota exceeded");
    private static final Map<Integer, String> OUT_OF_DESCRIPTORS =
            Map.of(Errno.EMFILE, "Too many open files", Errno.ENFILE, "Too many open files in system");

    private SystemErrors() {}

    /** Whether a failure to sync or to map a file says that its file system cannot do that at all. */
    public static boolean isUnsupported(IOException failure) {
        return isAnyOf(UNSUPPORTED, failure);
    }

    public static boolean isOutOfSpace(IOException failure) {
        return isAnyOf(OUT_OF_SPACE, failure);
    }

    public static boolean isOutOfDescriptors(IOException failure) {
        return isAnyOf(OUT_OF_DESCRIPTORS, failure);
    }

    /** Whether the JVM threw this because a mapped file was truncated or could not be read. */
    public static boolean isFaultInMapping(InternalError error) {
        return String.valueOf(error.getMessage()).contains("unsafe memory access");
    }

    private static boolean isAnyOf(Map<Integer, String> errors, IOException failure) {
        String reason = failure instanceof FileSystemException named ? named.getReason() : failure.getMessage();
        if (reason == null) {
            return false;
        }
        // java.io puts the words in parentheses after the file's name.
        String words = reason.endsWith(")") ? reason.substring(0, reason.length() - 1) : reason;
        return errors.values().stream().anyMatch(words::endsWith)
                || (DirectoryReader.isNativeAvailable()
                        && errors.keySet().stream().map(Errno::describe).anyMatch(words::endsWith));
    }
}
