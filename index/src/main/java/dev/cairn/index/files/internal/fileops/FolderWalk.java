package dev.cairn.index.files.internal.fileops;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.cairn.core.internal.tree.DirectoryReader;
import dev.cairn.core.internal.tree.DirectoryReader.Child;
import dev.cairn.core.internal.tree.PathBytes;
import dev.cairn.index.files.internal.tree.ReservedNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Walks a file, a link or a directory with all that it holds, depth first, and follows no link. The walk holds three
 * descriptors at most and does not recurse, so with native access no tree is too deep for it.
 */
final class FolderWalk {
    interface Visitor {
        /** Visits a directory before it is listed. Returns whether to walk it, and afterwards to {@link #leave} it. */
        boolean enter(Path directory) throws IOException;

        /** Visits anything but a directory. */
        void visitFile(Path file) throws IOException;

        default void leave(Path directory) throws IOException {}

        /** Hears that a visit or a listing has failed. If this returns, the walk goes on with the next entry. */
        default void failed(Path path, IOException failure) throws IOException {
            throw failure;
        }

        /** Whether to visit the temporaries below the top. They are no content, and may vanish at any moment. */
        default boolean visitsTemporaries() {
            return false;
        }
    }

    /** A directory that the walk is inside, with its path from the top and the children that remain. */
    @SuppressWarnings("ArrayRecordComponent") // Levels are never compared whole.
    private record Level(Path directory, byte[] fromTop, Iterator<Child> children) {}

    private final Visitor visitor;
    private final Deque<Level> levels = new ArrayDeque<>();

    /** Opened only after the top has been entered, since the visitor may have to make the top readable. */
    private @Nullable DirectoryReader reader;

    private FolderWalk(Visitor visitor) {
        this.visitor = visitor;
    }

    static void walk(Path top, Visitor visitor) throws IOException {
        FolderWalk walk = new FolderWalk(visitor);
        try {
            walk.visit(top, new byte[0], Files.isDirectory(top, NOFOLLOW_LINKS));
            while (!walk.levels.isEmpty()) {
                walk.advance();
            }
        } finally {
            if (walk.reader != null) {
                walk.reader.close();
            }
        }
    }

    private void advance() throws IOException {
        Level level = levels.getFirst();
        if (!level.children.hasNext()) {
            levels.pop();
            attempt(level.directory, () -> visitor.leave(level.directory));
            return;
        }
        Child child = level.children.next();
        if (visitor.visitsTemporaries() || !ReservedNames.isReserved(child.name(), false)) {
            Path path = level.directory.resolve(PathBytes.toPath(child.name()));
            visit(path, PathBytes.join(level.fromTop, child.name()), child.directory());
        }
    }

    private void visit(Path path, byte[] fromTop, boolean directory) throws IOException {
        attempt(path, () -> {
            if (!directory) {
                visitor.visitFile(path);
            } else if (visitor.enter(path)) {
                levels.push(new Level(path, fromTop, list(path, fromTop).iterator()));
            }
        });
    }

    private List<Child> list(Path directory, byte[] fromTop) throws IOException {
        if (reader == null) {
            reader = DirectoryReader.open(directory);
        } else {
            reader.enter(fromTop);
        }
        return reader.listWithKinds();
    }

    private void attempt(Path path, DiskStep step) throws IOException {
        try {
            step.run();
        } catch (IOException failure) {
            visitor.failed(path, failure);
        }
    }
}
