package dev.cairn.index.files;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.tree.PathBytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Finishes a move that the log announces and does not confirm. The disk shows how far it got: the ID follows the item if
 * that has left its old place, and stays with the original if there is a copy in both places.
 */
final class MoveRecovery {
    private MoveRecovery() {}

    /** Returns whether the move had been made. */
    static boolean finish(OpenDatabase database, @Nullable IdRecord move) throws IOException {
        if (move == null) {
            return false;
        }
        int item = database.tree.find(move.item());
        int parent = database.tree.find(move.parent());
        if (item == ItemCells.NONE || parent == ItemCells.NONE) {
            return false;
        }
        Path from = database.locator.absolutePath(item);
        Path to = database.locator
                .absolutePath(parent)
                .resolve(PathBytes.toPath(move.newId().nameBytes()));
        // A file is renamed by linking it and then unlinking the old name, so a crash can leave it with both names.
        boolean hasBothNames = areHardLinksToOneFile(from, to);
        if (hasBothNames || (Files.exists(to, NOFOLLOW_LINKS) && Files.notExists(from, NOFOLLOW_LINKS))) {
            if (!database.isReadOnly()) {
                database.files.syncParent(to);
                if (hasBothNames) {
                    database.files.delete(from);
                }
            }
            database.log.apply(move.withKind(IdRecord.MOVE));
            return true;
        }
        return false;
    }

    private static boolean areHardLinksToOneFile(Path a, Path b) throws IOException {
        return Files.isRegularFile(a, NOFOLLOW_LINKS)
                && Files.isRegularFile(b, NOFOLLOW_LINKS)
                && Files.isSameFile(a, b)
                && !a.toRealPath().equals(b.toRealPath());
    }
}
