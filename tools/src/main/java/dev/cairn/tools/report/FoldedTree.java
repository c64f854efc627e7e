package dev.cairn.tools.report;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.query.DiskUsage;
import dev.cairn.dbfile.query.Share;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * Writes as much of a tree as fits a page. It opens the largest directories first, and lists what can be seen of each.
 * The page shows the difference between a directory and what is listed in it as "the rest", so the totals add up.
 *
 * <p>A node is {@code [parent's number, name, bytes, entries, 1 for a directory or else 0]}.
 */
final class FoldedTree {
    private static final int BUDGET_BYTES = 2_500_000;
    private static final int MAX_DEPTH = 100;

    /** A directory's largest entries are listed up to this number, however small: the table beside the map has room. */
    private static final int ALWAYS_LISTED = 20;

    private static final int MOST_LISTED = 300;

    /** An entry below this fraction of its directory's size is left out, since it would be a few pixels of the map. */
    private static final int SMALLEST_FRACTION = 2000;

    private final DiskUsage usage;
    private final JsonGenerator json;
    private final Queue<Unopened> unopened =
            new PriorityQueue<>(Comparator.comparingLong((Unopened directory) -> -directory.share.bytes())
                    .thenComparingInt(Unopened::number));
    private int nodeCount;

    private record Unopened(Share share, int number, int depth) {}

    FoldedTree(DiskUsage usage, JsonGenerator json) {
        this.usage = usage;
        this.json = json;
    }

    /** Writes the nodes. The generator's output must go to {@code written}. */
    void write(Share root, ByteArrayOutputStream written) throws IOException {
        long lastByte = (long) written.size() + BUDGET_BYTES;
        writeNode(root, -1, 0);
        while (!unopened.isEmpty() && written.size() + json.getOutputBuffered() < lastByte) {
            Unopened directory = unopened.remove();
            for (Share child : visibleChildren(directory.share)) {
                writeNode(child, directory.number, directory.depth + 1);
            }
        }
    }

    private List<Share> visibleChildren(Share directory) throws IOException {
        List<Share> children = new ArrayList<>();
        BytePath path = directory.name();
        usage.forEachPath(path, 1, MOST_LISTED + 1, share -> {
            boolean visible = children.size() < ALWAYS_LISTED || share.bytes() > directory.bytes() / SMALLEST_FRACTION;
            if (visible && !share.name().equals(path)) {
                children.add(share);
            }
            return visible;
        });
        return children;
    }

    private void writeNode(Share share, int parent, int depth) throws IOException {
        json.writeStartArray();
        json.writeNumber(parent);
        json.writeString(Labels.of(share.name().name()));
        json.writeNumber(share.bytes());
        json.writeNumber(share.entryCount());
        json.writeNumber(share.isDirectory() ? 1 : 0);
        json.writeEndArray();
        if (share.entryCount() > 1 && depth < MAX_DEPTH) {
            unopened.add(new Unopened(share, nodeCount, depth));
        }
        nodeCount++;
    }
}
