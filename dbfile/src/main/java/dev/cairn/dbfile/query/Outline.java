package dev.cairn.dbfile.query;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.index.SnapshotIndexes;
import dev.cairn.dbfile.internal.index.TreeNodes;
import dev.cairn.dbfile.internal.index.TreeNodes.Node;
import java.io.IOException;

/**
 * A snapshot as the lines of a drawn tree. What is left out is jumped over, not read. For one thread.
 *
 * {@snippet :
 * StringBuilder tree = new StringBuilder();
 * Outline.of(snapshot).maxDepth(1).forEach(BytePath.ROOT, line -> {
 *     tree.repeat("  ", line.depth()).append(line.path().name()).append('\n');
 *     return true;
 * });
 * }
 */
public final class Outline {
    private final Snapshot snapshot;
    private boolean directoriesOnly;
    private boolean hideDotFiles;
    private int maxDepth = Integer.MAX_VALUE;

    /**
     * One line of the tree.
     *
     * @param path relative to the snapshot's root
     * @param directory whether the line shows a directory
     * @param depth 0 for the top
     * @param last whether no later sibling is shown
     */
    public record Line(BytePath path, boolean directory, int depth, boolean last) {}

    private Outline(Snapshot snapshot) {
        this.snapshot = snapshot;
    }

    /** An outline that shows every entry until it is told otherwise. */
    public static Outline of(Snapshot snapshot) {
        return new Outline(snapshot);
    }

    /** Whether to leave out all but directories. */
    public Outline directoriesOnly(boolean directoriesOnly) {
        this.directoriesOnly = directoriesOnly;
        return this;
    }

    /** Whether to leave out names that begin with a dot, and all that is below them. */
    public Outline hideDotFiles(boolean hideDotFiles) {
        this.hideDotFiles = hideDotFiles;
        return this;
    }

    /** Leaves out what lies more than this many levels below the top. With 0, only the top is shown. */
    public Outline maxDepth(int maxDepth) {
        this.maxDepth = maxDepth;
        return this;
    }

    /**
     * Verifies the checksum, then visits {@code top} and what is shown below it, in walk order.
     *
     * @param top {@link BytePath#ROOT} for the whole snapshot
     * @return false if the snapshot has no such path
     * @throws dev.cairn.dbfile.SnapshotFormatException if a snapshot is damaged
     */
    public boolean forEach(BytePath top, Visitor<Line> visitor) throws IOException {
        SnapshotIndexes indexes = snapshot.inner().indexes();
        indexes.verifyChecksumOnce();
        TreeNodes nodes = indexes.treeNodes();
        Node node = nodes.find(top.toBytes());
        if (node != null) {
            nodes.traverse(
                    node, this::shows, maxDepth, (shown, depth, last) -> visitor.visit(line(shown, depth, last)));
        }
        return node != null;
    }

    private boolean shows(Node node) {
        return (node.directory() || !directoriesOnly) && !(hideDotFiles && node.path()[node.nameStart()] == '.');
    }

    static Line line(Node node, int depth, boolean last) {
        return new Line(BytePath.of(node.path()), node.directory(), depth, last);
    }
}
