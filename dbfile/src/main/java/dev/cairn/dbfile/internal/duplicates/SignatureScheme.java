package dev.cairn.dbfile.internal.duplicates;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.FileMode;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.index.TreeNodes.Node;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;

/** The two ways to compute a directory's signature, which is one digest that stands for everything below it. */
enum SignatureScheme {
    /** As ajfs does: the SHA-1 of the children's signatures, in name order, and then the entry's own name. */
    BY_NAME(HashAlgorithm.SHA_1) {
        @Override
        byte[] ofLeaf(Node leaf, EntryCursor entry, MessageDigest leafHasher, boolean withTargets) {
            return finish(leafHasher, leaf);
        }

        @Override
        void addChild(MessageDigest parent, Node child, EntryCursor entry, byte[] signature) {
            parent.update(signature);
        }

        @Override
        byte[] finish(MessageDigest children, Node node) {
            children.update(node.path(), node.nameStart(), node.path().length - node.nameStart());
            return children.digest();
        }
    },

    /** The SHA-256 of each child's type, size, name and signature, with lengths to keep them unambiguous. */
    BY_CONTENT(HashAlgorithm.SHA_256) {
        @Override
        byte[] ofLeaf(Node leaf, EntryCursor entry, MessageDigest leafHasher, boolean withTargets)
                throws SnapshotFormatException {
            if (entry.type() != FileType.REGULAR_FILE) {
                leafHasher.update(description(entry).array());
                if (withTargets && entry.hasDetails()) {
                    entry.details().linkTarget().ifPresent(target -> leafHasher.update(target.toBytes()));
                }
                return leafHasher.digest();
            }
            if (entry.hasDamagedDigest()) {
                return new byte[0];
            }
            byte[] digest = new byte[HashAlgorithm.SHA_512.digestBytes()];
            return Arrays.copyOf(digest, entry.copyDigest(digest, 0));
        }

        @Override
        void addChild(MessageDigest parent, Node child, EntryCursor entry, byte[] signature)
                throws SnapshotFormatException {
            int nameLength = child.path().length - child.nameStart();
            // A directory's own size is left out, because it depends on the file system and on its past.
            ByteBuffer head = child.directory() ? ByteBuffer.allocate(HEAD_BYTES) : description(entry);
            parent.update(
                    head.putInt(12, nameLength).putInt(16, signature.length).array());
            parent.update(child.path(), child.nameStart(), nameLength);
            parent.update(signature);
        }

        @Override
        byte[] finish(MessageDigest children, Node node) {
            return children.digest();
        }
    };

    private static final int HEAD_BYTES = 20;

    final HashAlgorithm algorithm;

    SignatureScheme(HashAlgorithm algorithm) {
        this.algorithm = algorithm;
    }

    /** The signature of the non-directory at the cursor. It is empty if it needs a digest that is not sound. */
    abstract byte[] ofLeaf(Node leaf, EntryCursor entry, MessageDigest leafHasher, boolean withTargets)
            throws SnapshotFormatException;

    /** Adds a child to its parent's signature. The cursor must be on the child, unless that is a directory. */
    abstract void addChild(MessageDigest parent, Node child, EntryCursor entry, byte[] signature)
            throws SnapshotFormatException;

    abstract byte[] finish(MessageDigest children, Node node);

    private static ByteBuffer description(EntryCursor entry) throws SnapshotFormatException {
        int typeWithoutPermissions = new FileMode(entry.modeBits()).toPosix() | 07777;
        return ByteBuffer.allocate(HEAD_BYTES).putInt(typeWithoutPermissions).putLong(entry.sizeBytes());
    }
}
