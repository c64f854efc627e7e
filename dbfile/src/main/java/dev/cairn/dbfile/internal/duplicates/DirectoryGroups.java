package dev.cairn.dbfile.internal.duplicates;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Companion;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.internal.content.FileIdentities;
import dev.cairn.dbfile.internal.content.Source;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.index.TreeNodes;
import dev.cairn.dbfile.internal.index.TreeNodes.Node;
import dev.cairn.dbfile.internal.sort.BitArray;
import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.PairList;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.LongStream;

/** The directories of some snapshots, grouped by signature. */
public final class DirectoryGroups extends EqualGroups {
    private final SignatureScheme scheme;
    private final List<TreeNodes> trees = new ArrayList<>();
    private final DirectoryTable table = new DirectoryTable();
    private final PairList candidates = new PairList();
    private final boolean withTargets;

    /** A bit for each directory, set if it is a listed member of a group of duplicates. */
    private BitArray duplicated = new BitArray(0);

    /** Receives a file or directory with its signature, and returns whether to go on. */
    public interface PartVisitor {
        boolean visit(Node node, int depth, boolean last, Digest signature) throws IOException;
    }

    public DirectoryGroups(List<Snapshot> snapshots, boolean byContent, boolean listsEveryName) {
        super(snapshots, listsEveryName);
        // Link targets count only if every snapshot knows them, or equal directories would get different signatures.
        this.withTargets =
                snapshots.stream().allMatch(snapshot -> snapshot.companion().isPresent());
        this.scheme = byContent ? SignatureScheme.BY_CONTENT : SignatureScheme.BY_NAME;
    }

    @Override
    public long sort() throws IOException {
        signDirectories();
        GroupSort.sort(candidates, DirectoryTable.SIGNATURE_WORDS, table::word);
        markDuplicated();
        return candidates.size();
    }

    private void signDirectories() throws IOException {
        for (Snapshot snapshot : snapshots) {
            trees.add(snapshot.inner().indexes().treeNodes());
        }
        FileIdentities identities = new FileIdentities(Source.of(snapshots));
        var rules = new DirectorySigner.Rules(scheme, withTargets, identities, mountIdentities(identities));
        for (int source = 0; source < trees.size(); source++) {
            Node root = trees.get(source).find(BytePath.ROOT.toBytes());
            if (root != null) {
                var signer =
                        new DirectorySigner(rules, source, snapshots.get(source).cursor(), table, candidates);
                trees.get(source).traverse(root, _ -> true, Integer.MAX_VALUE, signer);
            }
        }
    }

    private void markDuplicated() {
        duplicated.close();
        duplicated = new BitArray(table.size());
        for (long from = 0, to; from < candidates.size(); from = to) {
            to = groupEnd(from);
            if (to - from > 1 && areDuplicates(from, to)) {
                GroupNames listed = names(from, to);
                for (long number = 0; number < listed.count(); number++) {
                    duplicated.set(candidates.value(listed.position(number)));
                }
            }
        }
    }

    private long[] mountIdentities(FileIdentities identities) throws FormatException {
        LongStream.Builder mounts = LongStream.builder();
        for (int source = 0; source < trees.size(); source++) {
            Optional<Companion> companion = snapshots.get(source).companion();
            for (BytePath path : companion.map(Companion::mountPoints).orElse(List.of())) {
                Node node = trees.get(source).find(path.toBytes());
                if (node != null && node.index() != TreeNodes.IMPLIED) {
                    mounts.add(identities.of(source, node.index()));
                }
            }
        }
        return mounts.build().sorted().toArray();
    }

    @Override
    public long groupEnd(long from) {
        return GroupSort.groupEnd(candidates, from);
    }

    /** Only the topmost duplicates are reported, so a group needs a member whose parent is no duplicate. */
    @Override
    public boolean isReported(long from, long to) {
        if (!areDuplicates(from, to)) {
            return false;
        }
        GroupNames listed = names(from, to);
        for (long number = 0; number < listed.count(); number++) {
            long parent = table.parent(candidates.value(listed.position(number)));
            if (parent == DirectoryTable.NO_PARENT || !duplicated.get(parent)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public long sizeBytes(long at) {
        return table.sizeBytes(candidates.value(at));
    }

    @Override
    public Digest digest(long at) {
        return signature(candidates.value(at));
    }

    @Override
    int source(long at) {
        return table.source(candidates.value(at));
    }

    @Override
    long identity(long at) {
        return table.identity(candidates.value(at));
    }

    @Override
    public BytePath path(long at) throws FormatException {
        return BytePath.of(node(candidates.value(at)).path());
    }

    private Digest signature(long directory) {
        return Digest.of(table.signature(directory, scheme.algorithm.digestBytes()));
    }

    private Node node(long directory) throws FormatException {
        TreeNodes tree = trees.get(table.source(directory));
        return table.pathLength(directory) == 0
                ? Objects.requireNonNull(tree.find(BytePath.ROOT.toBytes()))
                : tree.at(table.position(directory), table.pathLength(directory));
    }

    /** Visits all that lies below the directory at a position, in walk order. */
    public void forEachPart(long at, PartVisitor visitor) throws IOException {
        long top = candidates.value(at);
        EntryCursor entry = snapshot(at).cursor();
        MessageDigest leafHasher = scheme.algorithm.newMessageDigest();
        trees.get(table.source(top)).traverse(node(top), _ -> true, Integer.MAX_VALUE, new TreeNodes.Listener() {
            // The traversal meets directories in the order in which DirectorySigner numbered them.
            private long nextDirectory = top;

            @Override
            public boolean enter(Node node, int depth, boolean last) throws IOException {
                Digest signature;
                if (node.directory()) {
                    signature = signature(nextDirectory++);
                } else {
                    entry.moveTo(node.index());
                    signature = Digest.of(scheme.ofLeaf(node, entry, leafHasher, withTargets));
                }
                return depth == 0 || visitor.visit(node, depth, last, signature);
            }
        });
    }

    @Override
    public void close() {
        super.close();
        table.close();
        candidates.close();
        duplicated.close();
    }
}
