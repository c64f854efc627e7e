package dev.cairn.dbfile.internal.index;

import dev.cairn.dbfile.internal.format.EntryLayout;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.format.ModeBits;
import dev.cairn.dbfile.internal.format.PathBuffer;
import dev.cairn.dbfile.internal.format.PathOrder;
import dev.cairn.dbfile.internal.format.SnapshotLayout;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A snapshot as a tree, for one thread. A directory that has contents but no entry is an <em>implied</em> node. */
public final class TreeNodes {
    public static final long IMPLIED = -1;

    private final SnapshotLayout layout;
    private final WalkOrder order;
    private final PathBuffer probe = new PathBuffer();

    /** A file or directory, whose subtree takes the {@link WalkOrder} positions from start up to end. */
    @SuppressWarnings("ArrayRecordComponent") // Nodes are never compared.
    public record Node(byte[] path, long index, boolean directory, long start, long end) {
        public int nameStart() {
            return PathOrder.nameStart(path, path.length);
        }
    }

    /** Receives the nodes of a depth-first traversal. */
    public interface Listener {
        /** Returns false to end the traversal. The top has depth 0, and counts as the last of its siblings. */
        boolean enter(Node node, int depth, boolean last) throws IOException;

        /** Called for a directory, after its contents. */
        default void leave(Node directory) throws IOException {}
    }

    public TreeNodes(SnapshotLayout layout, WalkOrder order) {
        this.layout = layout;
        this.order = order;
    }

    /** The node of a path, or null if there is nothing at or below it. */
    public @Nullable Node find(byte[] path) throws FormatException {
        long start = order.start(path);
        long end = order.end(start, path, path.length, probe);
        if (start == end) {
            return null;
        }
        probe.load(layout, order.indexAt(start));
        return node(path, Arrays.equals(path, 0, path.length, probe.bytes(), 0, probe.length()), start, end);
    }

    /** The node whose path is the first {@code length} bytes of the path at a position. */
    public Node at(long start, int length) throws FormatException {
        byte[] path = Arrays.copyOf(probe.load(layout, order.indexAt(start)).bytes(), length);
        boolean recorded = probe.length() == length;
        return node(path, recorded, start, order.end(start + 1, path, length, probe));
    }

    private Node node(byte[] path, boolean recorded, long start, long end) throws FormatException {
        if (!recorded) {
            return new Node(path, IMPLIED, true, start, end);
        }
        long index = order.indexAt(start);
        int mode = layout.file().i32(layout.lookup().entryOffset(index) + EntryLayout.MODE);
        return new Node(path, index, end > start + 1 || ModeBits.isDirectory(mode), start, end);
    }

    /** The child after {@code previous}, or with null the first; null if there is none. It jumps over subtrees. */
    private @Nullable Node nextChild(Node parent, @Nullable Node previous) throws FormatException {
        long position = previous != null ? previous.end : parent.start + (parent.index == IMPLIED ? 0 : 1);
        if (position >= parent.end) {
            return null;
        }
        probe.load(layout, order.indexAt(position));
        int nameStart = PathOrder.isRoot(parent.path, parent.path.length) ? 0 : parent.path.length + 1;
        int nameEnd = nameStart;
        while (nameEnd < probe.length() && probe.bytes()[nameEnd] != '/') {
            nameEnd++;
        }
        // The path ./name is refused, because its first name would be the root again, and a traversal would never end.
        if (nameEnd == nameStart || PathOrder.isRoot(probe.bytes(), nameEnd)) {
            long at = layout.lookup().entryOffset(order.indexAt(position));
            throw layout.file().damaged(at, "expected a plain relative path, in its place in the tree");
        }
        return at(position, nameEnd);
    }

    /** Visits {@code top} and what is shown below it. It does not recurse, so no depth overflows the stack. */
    public void traverse(Node top, Predicate<Node> shown, int maxDepth, Listener listener) throws IOException {
        Deque<Level> levels = new ArrayDeque<>();
        Node node = top;
        boolean last = true;
        while (listener.enter(node, levels.size(), last)) {
            if (node.directory) {
                levels.push(new Level(node, levels.size() < maxDepth ? nextShown(node, null, shown) : null));
            }
            while (!levels.isEmpty() && levels.getFirst().upcoming == null) {
                listener.leave(levels.pop().directory);
            }
            Level level = levels.peek();
            if (level == null || level.upcoming == null) {
                return;
            }
            node = level.upcoming;
            level.upcoming = nextShown(level.directory, node, shown);
            last = level.upcoming == null;
        }
    }

    private @Nullable Node nextShown(Node parent, @Nullable Node previous, Predicate<Node> shown)
            throws FormatException {
        Node child = nextChild(parent, previous);
        while (child != null && !shown.test(child)) {
            child = nextChild(parent, child);
        }
        return child;
    }

    /** The recorded entries directly in a directory. */
    public EntrySequence children(byte[] directory) throws FormatException {
        Node parent = find(directory);
        if (parent == null) {
            return () -> EntrySequence.END;
        }
        return new EntrySequence() {
            private @Nullable Node previous;

            @Override
            public long next() throws FormatException {
                Node child = nextShown(parent, previous, node -> node.index != IMPLIED);
                if (child == null) {
                    return END;
                }
                previous = child;
                return child.index;
            }
        };
    }

    private static final class Level {
        final Node directory;

        @Nullable
        Node upcoming;

        Level(Node directory, @Nullable Node upcoming) {
            this.directory = directory;
            this.upcoming = upcoming;
        }
    }
}
