package dev.cairn.core.internal.io;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * On NFS, a rename or a link can be made and still fail: the server's reply is lost, the request is sent again, and the
 * second attempt finds the work done. So after a failure, these calls check whether the file has its new name.
 */
final class LostReplies {
    private LostReplies() {}

    interface Call {
        void make() throws IOException;
    }

    static void rename(Path from, Path to, Call rename) throws IOException {
        // That the new name exists afterwards would prove nothing, since it may be the file that was to be replaced.
        Inode file = peek(from);
        try {
            rename.make();
        } catch (IOException failure) {
            if (file == null || !Files.notExists(from, NOFOLLOW_LINKS) || !file.isSameFileAs(peek(to))) {
                throw failure;
            }
        }
    }

    /** The new name must have been free. */
    static void link(Path existing, Path link, Call makeLink) throws IOException {
        try {
            makeLink.make();
        } catch (IOException failure) {
            Inode file = peek(existing);
            if (file == null || !file.isSameFileAs(peek(link))) {
                throw failure;
            }
        }
    }

    /** Returns null on any failure, so that the caller gets the failure of the rename or the link instead. */
    private static @Nullable Inode peek(Path name) {
        try {
            return Inode.at(name, NOFOLLOW_LINKS);
        } catch (IOException unknown) {
            return null;
        }
    }
}
