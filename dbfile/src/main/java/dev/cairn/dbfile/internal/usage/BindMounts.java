package dev.cairn.dbfile.internal.usage;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.internal.companion.CompanionFile;
import dev.cairn.dbfile.internal.format.FormatException;
import dev.cairn.dbfile.internal.index.TreeNodes;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the file systems that a tree shows in several places, where even a file with one link may have two names. */
public final class BindMounts {
    private BindMounts() {}

    /** Returns the numbers that the companion gives to those file systems. */
    public static BitSet fileSystemsIn(TreeNodes tree, @Nullable CompanionFile companion) throws FormatException {
        BitSet bound = new BitSet();
        if (companion == null) {
            return bound;
        }
        List<String> tops = new ArrayList<>(List.of("."));
        tops.addAll(companion.description().mountPoints());
        BitSet met = new BitSet();
        for (String top : tops) {
            TreeNodes.Node node = tree.find(BytePath.of(top).toBytes());
            if (node != null && node.index() != TreeNodes.IMPLIED && companion.isKnown(node.index())) {
                int fileSystem = companion.fileSystem(node.index());
                bound.set(fileSystem, met.get(fileSystem));
                met.set(fileSystem);
            }
        }
        return bound;
    }
}
