package dev.cairn.dbfile.query;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.format.Sizes;
import dev.cairn.dbfile.internal.index.TreeNodes;
import dev.cairn.dbfile.internal.index.TreeNodes.Node;
import dev.cairn.dbfile.internal.sort.PairList;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.Deque;

/** Signs each directory of one snapshot as a traversal leaves it, and lists those that may have an equal. */
final class DirectorySigner implements TreeNodes.Listener {
    private final Signatures signatures;
    private final int source;
    private final EntryCursor entry;
    private final DirectoryTable table;
    private final PairList candidates;
    private final MessageDigest spare;
    private final Deque<Open> open = new ArrayDeque<>();

    private static final class Open {
        final long number;
        final MessageDigest children;
        long sizeBytes;
        boolean hasFiles;
        boolean hasPending;

        Open(long number, MessageDigest children) {
            this.number = number;
            this.children = children;
        }
    }

    DirectorySigner(Signatures signatures, int source, EntryCursor entry, DirectoryTable table, PairList candidates) {
        this.signatures = signatures;
        this.source = source;
        this.entry = entry;
        this.table = table;
        this.candidates = candidates;
        this.spare = signatures.algorithm.newMessageDigest();
    }

    @Override
    public boolean enter(Node node, int depth, boolean last) throws SnapshotFormatException {
        Open parent = open.peek();
        if (node.directory()) {
            long number = parent == null
                    ? table.add(DirectoryTable.NO_PARENT, source, 0, 0)
                    : table.add(parent.number, source, node.start(), node.path().length);
            open.push(new Open(number, signatures.algorithm.newMessageDigest()));
        } else if (parent != null) {
            entry.moveTo(node.index());
            byte[] signature = signatures.ofLeaf(node, entry, spare);
            signatures.addChild(parent.children, node, entry, signature);
            parent.hasPending |= signature.length == 0;
            if (entry.type() == FileType.REGULAR_FILE) {
                parent.hasFiles = true;
                parent.sizeBytes = Sizes.sum(parent.sizeBytes, entry.sizeBytes());
            }
        }
        return true;
    }

    @Override
    public void leave(Node directory) throws SnapshotFormatException {
        Open done = open.pop();
        byte[] signature = signatures.finish(done.children, directory);
        table.complete(done.number, signature, done.sizeBytes);
        if (done.hasFiles && !done.hasPending) {
            candidates.add(table.signatureWord(done.number, 0), done.number);
        }
        Open parent = open.peek();
        if (parent != null) {
            signatures.addChild(parent.children, directory, entry, signature);
            parent.sizeBytes = Sizes.sum(parent.sizeBytes, done.sizeBytes);
            parent.hasFiles |= done.hasFiles;
            parent.hasPending |= done.hasPending;
        }
    }
}
