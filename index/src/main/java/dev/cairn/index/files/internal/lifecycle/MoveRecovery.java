package dev.cairn.index.files.internal.lifecycle;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.internal.fileops.DurableFiles;
import dev.cairn.index.files.internal.idlog.IdRecord;
import dev.cairn.index.files.internal.idlog.ItemIndex;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Finishes a move that the log announces and does not confirm. The disk shows how far it got: the ID follows the item
 * if that has left its old place, and stays with the original if there is a copy in both places.
 */
final class MoveRecovery {
    private MoveRecovery() {}

    /** Returns whether the move had been made. A read-only database gives no files, and only its index changes. */
    static boolean finish(ItemIndex index, @Nullable DurableFiles files, @Nullable IdRecord move) throws IOException {
        if (move == null) {
            return false;
        }
        int item = index.tree().find(move.item());
        int parent = index.tree().find(move.parent());
        if (item == NONE || parent == NONE) {
            return false;
        }
        Path from = index.paths().absolute(item);
        Path to = index.paths()
                .absolute(parent)
                .resolve(PathBytes.toPath(move.newId().name()));
        // A file is renamed by linking it and then unlinking the old name, so a crash can leave it with both names.
        boolean hasBothNames = areHardLinksToOneFile(from, to);
        if (!hasBothNames && !(Files.exists(to, NOFOLLOW_LINKS) && Files.notExists(from, NOFOLLOW_LINKS))) {
            return false;
        }
        if (files != null) {
            files.syncParent(to);
            if (hasBothNames) {
                files.delete(from);
            }
        }
        index.log().apply(move.asMove());
        return true;
    }

    private static boolean areHardLinksToOneFile(Path a, Path b) throws IOException {
        return Files.isRegularFile(a, NOFOLLOW_LINKS)
                && Files.isRegularFile(b, NOFOLLOW_LINKS)
                && Files.isSameFile(a, b)
                && !a.toRealPath().equals(b.toRealPath());
    }
}
