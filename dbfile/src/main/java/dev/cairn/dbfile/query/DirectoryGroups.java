package dev.cairn.dbfile.query;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Companion;
import dev.cairn.dbfile.Digest;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.content.FileIdentities;
import dev.cairn.dbfile.internal.content.Source;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.index.TreeNodes;
import dev.cairn.dbfile.internal.index.TreeNodes.Node;
import dev.cairn.dbfile.internal.open.OpenSnapshot;
import dev.cairn.dbfile.internal.sort.BitArray;
import dev.cairn.dbfile.internal.sort.GroupSort;
import dev.cairn.dbfile.internal.sort.PairList;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;

/** The directories of some snapshots, grouped by signature. */
final class DirectoryGroups implements Duplicates.Groups<DuplicateGroup.Directories> {
    private final List<Snapshot> snapshots;
    private final SignatureScheme scheme;
    private final List<TreeNodes> trees = new ArrayList<>();
    private final DirectoryTable table = new DirectoryTable();
    private final PairList candidates = new PairList();
    private final GroupNames names;
    private final boolean withTargets;
    private BitArray duplicated = new BitArray(0);

    DirectoryGroups(List<Snapshot> snapshots, boolean byContent, boolean listsEveryName) {
        this.names = new GroupNames(at -> table.identity(candidates.value(at)), listsEveryName);
        // A signature with targets could never equal one without.
        this.withTargets =
                snapshots.stream().allMatch(snapshot -> snapshot.companion().isPresent());
        this.snapshots = snapshots;
        this.scheme = byContent ? SignatureScheme.BY_CONTENT : SignatureScheme.BY_NAME;
    }

    @Override
    public long sort() throws IOException {
        List<Source> sources = new ArrayList<>();
        for (Snapshot snapshot : snapshots) {
            OpenSnapshot inner = snapshot.inner();
            trees.add(inner.indexes().treeNodes());
            sources.add(new Source(inner));
        }
        FileIdentities identities = new FileIdentities(sources);
        var rules = new DirectorySigner.Rules(scheme, withTargets, identities, mountIdentities(identities));
        for (int source = 0; source < trees.size(); source++) {
            Node root = trees.get(source).find(BytePath.ROOT.toBytes());
            if (root != null) {
                var signer =
                        new DirectorySigner(rules, source, snapshots.get(source).cursor(), table, candidates);
                trees.get(source).traverse(root, _ -> true, Integer.MAX_VALUE, signer);
            }
        }
        GroupSort.sort(candidates, new GroupSort.Keys<RuntimeException>() {
            @Override
            public long word(long directory, int depth) {
                return table.signatureWord(directory, depth);
            }

            @Override
            public boolean isLast(long word, int depth) {
                return depth == DirectoryTable.SIGNATURE_WORDS - 1;
            }
        });
        duplicated.close();
        duplicated = new BitArray(table.size());
        for (long from = 0, to; from < candidates.size(); from = to) {
            to = groupEnd(from);
            if (areDuplicates(from, to)) {
                GroupNames listed = names.of(from, to);
                for (long number = 0; number < listed.count(); number++) {
                    duplicated.set(candidates.value(listed.position(number)));
                }
            }
        }
        return candidates.size();
    }

    private long[] mountIdentities(FileIdentities identities) throws FormatException {
        LongStream.Builder mounts = LongStream.builder();
        for (int source = 0; source < trees.size(); source++) {
            for (BytePath path : snapshots
                    .get(source)
                    .companion()
                    .map(Companion::mountPoints)
                    .orElse(List.of())) {
                Node node = trees.get(source).find(path.toBytes());
                if (node != null && node.index() != TreeNodes.IMPLIED) {
                    mounts.add(identities.of(source, node.index()));
                }
            }
        }
        return mounts.build().sorted().toArray();
    }

    private boolean areDuplicates(long from, long to) {
        return to - from > 1
                && names.of(from, to).areDuplicates(snapshots.size(), at -> table.source(candidates.value(at)));
    }

    @Override
    public long groupEnd(long from) {
        return GroupSort.groupEnd(candidates, from);
    }

    @Override
    public boolean isReported(long from, long to) {
        if (!areDuplicates(from, to)) {
            return false;
        }
        GroupNames listed = names.of(from, to);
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
    public DuplicateGroup.Directories groupAt(long from, long to) {
        return new Group(
                this,
                signature(candidates.value(from)),
                sizeBytes(from),
                from,
                to,
                names.of(from, to).count(),
                names.of(from, to).distinctCount());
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

    private void forEachPart(long top, Visitor<DuplicateGroup.Directories.Part> visitor) throws IOException {
        EntryCursor entry = snapshots.get(table.source(top)).cursor();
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
                return depth == 0
                        || visitor.visit(
                                new DuplicateGroup.Directories.Part(Outline.line(node, depth, last), signature));
            }
        });
    }

    @Override
    public void close() {
        names.close();
        table.close();
        candidates.close();
        duplicated.close();
    }

    record Group(DirectoryGroups all, Digest digest, long sizeBytes, long from, long to, long count, long distinctCount)
            implements DuplicateGroup.Directories {

        @Override
        public long firstNameOf(long number) {
            return all.names.of(from, to).firstName(Objects.checkIndex(number, count));
        }

        @Override
        public Member member(long number) throws SnapshotFormatException {
            try {
                long directory =
                        all.candidates.value(all.names.of(from, to).position(Objects.checkIndex(number, count)));
                return new Member(
                        all.snapshots.get(all.table.source(directory)),
                        BytePath.of(all.node(directory).path()));
            } catch (FormatException damage) {
                throw (SnapshotFormatException) damage;
            }
        }

        @Override
        public void forEachPart(Visitor<Part> visitor) throws IOException {
            all.forEachPart(all.candidates.value(from), visitor);
        }
    }
}
