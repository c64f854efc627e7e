package dev.cairn.dbfile.internal.duplicates;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.content.FileIdentities;
import dev.cairn.dbfile.internal.format.SaturatingMath;
import dev.cairn.dbfile.internal.index.TreeNodes;
import dev.cairn.dbfile.internal.index.TreeNodes.Node;
import dev.cairn.dbfile.internal.sort.PairList;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** Signs each directory of a snapshot. Those with a regular file and only sound digests become candidates. */
final class DirectorySigner implements TreeNodes.Listener {
    private final Rules rules;
    private final SignatureScheme scheme;
    private final int source;
    private final EntryCursor entry;
    private final DirectoryTable table;
    private final PairList candidates;
    private final MessageDigest leafHasher;
    private final Deque<OpenDirectory> open = new ArrayDeque<>();

    /** What all snapshots share: whether links' targets are signed, and the sorted identities of the mount points. */
    @SuppressWarnings("ArrayRecordComponent") // Rules are never compared.
    record Rules(SignatureScheme scheme, boolean withTargets, FileIdentities identities, long[] mounts) {}

    private static final class OpenDirectory {
        final long number;
        final MessageDigest children;
        long fileIdentitySum;
        long mountIdentitySum;
        long sizeBytes;
        boolean hasFiles;
        boolean hasPending;

        OpenDirectory(long number, MessageDigest children) {
            this.number = number;
            this.children = children;
        }

        /** Directories with the same files, as after {@code cp -al}, or the same mounts are not separate copies. */
        long identity() {
            return mountIdentitySum != 0 ? mountIdentitySum : fileIdentitySum;
        }
    }

    DirectorySigner(Rules rules, int source, EntryCursor entry, DirectoryTable table, PairList candidates) {
        this.rules = rules;
        this.scheme = rules.scheme();
        this.source = source;
        this.entry = entry;
        this.table = table;
        this.candidates = candidates;
        this.leafHasher = scheme.algorithm.newMessageDigest();
    }

    @Override
    public boolean enter(Node node, int depth, boolean last) throws SnapshotFormatException {
        OpenDirectory parent = open.peek();
        if (parent != null && rules.mounts().length > 0 && node.index() != TreeNodes.IMPLIED) {
            long identity = rules.identities().of(source, node.index());
            if (Arrays.binarySearch(rules.mounts(), identity) >= 0) {
                parent.mountIdentitySum += identity;
            }
        }
        if (node.directory()) {
            long number = parent == null
                    ? table.add(DirectoryTable.NO_PARENT, source, 0, 0)
                    : table.add(parent.number, source, node.start(), node.path().length);
            open.push(new OpenDirectory(number, scheme.algorithm.newMessageDigest()));
        } else if (parent != null) {
            entry.moveTo(node.index());
            byte[] signature = scheme.ofLeaf(node, entry, leafHasher, rules.withTargets());
            scheme.addChild(parent.children, node, entry, signature);
            parent.hasPending |= signature.length == 0;
            if (entry.type() == FileType.REGULAR_FILE) {
                parent.hasFiles = true;
                parent.fileIdentitySum += rules.identities().of(source, node.index());
                parent.sizeBytes = SaturatingMath.sum(parent.sizeBytes, entry.sizeBytes());
            }
        }
        return true;
    }

    @Override
    public void leave(Node directory) throws SnapshotFormatException {
        OpenDirectory done = open.pop();
        byte[] signature = scheme.finish(done.children, directory);
        table.complete(done.number, signature, done.sizeBytes, done.identity());
        if (done.hasFiles && !done.hasPending) {
            candidates.add(table.word(done.number, 0), done.number);
        }
        OpenDirectory parent = open.peek();
        if (parent != null) {
            scheme.addChild(parent.children, directory, entry, signature);
            parent.sizeBytes = SaturatingMath.sum(parent.sizeBytes, done.sizeBytes);
            parent.fileIdentitySum += done.fileIdentitySum;
            parent.mountIdentitySum += done.mountIdentitySum;
            parent.hasFiles |= done.hasFiles;
            parent.hasPending |= done.hasPending;
        }
    }
}
