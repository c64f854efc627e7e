package dev.cairn.index.files.internal.idlog;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.index.files.internal.tree.Fingerprint;
import dev.cairn.index.files.internal.tree.Fingerprinter;
import dev.cairn.index.files.internal.tree.ItemPaths;
import dev.cairn.index.files.internal.tree.ItemTree;
import dev.cairn.index.internal.table.PagePool;
import java.nio.file.Path;

/** The index of one directory. The tree is for reading: each lasting change to it goes through the log. */
public record ItemIndex(ItemTree tree, IdLog log, ItemPaths paths, Fingerprinter fingerprinter) {

    public static ItemIndex empty(PagePool pool, Path root, Fingerprinter fingerprinter) {
        ItemTree tree = new ItemTree(pool);
        return new ItemIndex(tree, new IdLog(tree), new ItemPaths(tree, root), fingerprinter);
    }

    /** The fingerprint of whatever is at an item's path now. */
    public Fingerprint fingerprintOnDisk(int item) {
        return fingerprinter.of(paths.absolute(item));
    }

    /** Logs an item's fingerprint, if it is known and has changed. */
    public void refreshFingerprint(int item, Fingerprint now) {
        if (now.isKnown() && !now.equals(tree.fingerprint(item))) {
            log.apply(IdRecord.setFingerprint(tree.id(item), now));
        }
    }

    /** Takes the fingerprints of an item and all below it anew, after they have been copied to another file system. */
    public void refreshFingerprints(int top) {
        fingerprinter.forgetMounts();
        for (int item = top; item != NONE; item = tree.next(item, top)) {
            refreshFingerprint(item, fingerprintOnDisk(item));
        }
    }
}
