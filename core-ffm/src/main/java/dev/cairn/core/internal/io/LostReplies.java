package dev.cairn.core.internal.io;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * On NFS, a rename or a link can be made and still fail: the server's reply is lost, the request is sent again, and the
 * second attempt finds the work done. So after a failure these look at where the file is.
 */
final class LostReplies {
    private LostReplies() {}

    interface Call {
        void make() throws IOException;
    }

    static void rename(Path from, Path to, Call rename) throws IOException {
        // That the new name exists afterwards would prove nothing, since it may be the file that was to be replaced.
        Object file = identityOf(from);
        try {
            rename.make();
        } catch (IOException failure) {
            if (file == null || !Files.notExists(from, NOFOLLOW_LINKS) || !file.equals(identityOf(to))) {
                throw failure;
            }
        }
    }

    /** The new name must have been free. */
    static void link(Path existing, Path link, Call makeLink) throws IOException {
        try {
            makeLink.make();
        } catch (IOException failure) {
            Object file = identityOf(existing);
            if (file == null || !Objects.equals(file, identityOf(link))) {
                throw failure;
            }
        }
    }

    private static @Nullable Object identityOf(Path file) {
        try {
            return Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS)
                    .fileKey();
        } catch (IOException absent) {
            return null;
        }
    }
}
