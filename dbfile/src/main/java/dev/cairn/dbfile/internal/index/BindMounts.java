package dev.cairn.dbfile.internal.index;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the file systems that a tree shows in several places, where even a file with one link may have two names. */
public final class BindMounts {
    private BindMounts() {}

    /** Their numbers in the companion. */
    public static BitSet fileSystemsIn(TreeNodes tree, @Nullable CompanionFile companion)
            throws SnapshotFormatException {
        BitSet bound = new BitSet();
        if (companion == null) {
            return bound;
        }
        List<BytePath> tops = new ArrayList<>(List.of(BytePath.ROOT));
        tops.addAll(companion.description().mountPoints());
        BitSet met = new BitSet();
        for (BytePath top : tops) {
            TreeNodes.Node node = tree.find(top.toBytes());
            if (node != null && node.index() != TreeNodes.IMPLIED && companion.isKnown(node.index())) {
                int fileSystem = companion.fileSystem(node.index());
                bound.set(fileSystem, met.get(fileSystem));
                met.set(fileSystem);
            }
        }
        return bound;
    }
}
