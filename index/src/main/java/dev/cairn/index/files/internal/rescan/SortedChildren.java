package dev.cairn.index.files.internal.rescan;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.core.internal.tree.DirectoryReader.Child;
import dev.cairn.index.files.internal.tree.ItemTree;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.agrona.collections.IntArrayList;

/** A directory's children on the disk, in order of name, each with the item that the index has in its place. */
final class SortedChildren {
    private final List<Child> children;
    private final int[] items;
    private int position = -1;

    /** Takes over the list. No child has an item until {@link #pairWithItems} is called. */
    SortedChildren(List<Child> children) {
        children.sort(SortedChildren::byName);
        dropRepeats(children);
        this.children = children;
        this.items = new int[children.size()];
    }

    /** A directory that changes while it is listed can give a name twice, as on NFS. */
    private static void dropRepeats(List<Child> sorted) {
        for (int at = sorted.size() - 1; at > 0; at--) {
            if (byName(sorted.get(at - 1), sorted.get(at)) == 0) {
                sorted.remove(at);
            }
        }
    }

    /**
     * Finds each item of a directory among the children, and returns the items that are missing. Something that became
     * a directory, or stopped being one, is another item.
     *
     * <p>Siblings mostly lie side by side in memory, so this is far quicker than a lookup in a table for each child.
     */
    IntArrayList pairWithItems(ItemTree tree, int directory) {
        IntArrayList missing = new IntArrayList();
        int likely = 0;
        for (int item = tree.firstChild(directory); item != NONE; item = tree.nextSibling(item)) {
            int at = indexOf(tree.name(item), likely);
            if (at >= 0 && children.get(at).directory() == tree.isDirectory(item)) {
                items[at] = item;
                // Scans add items in order of name, so the next item is probably the next child.
                likely = at + 1;
            } else {
                missing.addInt(item);
            }
        }
        return missing;
    }

    private int indexOf(byte[] name, int likely) {
        return likely < children.size() && Arrays.equals(children.get(likely).name(), name)
                ? likely
                : Collections.binarySearch(children, new Child(name, false, 0), SortedChildren::byName);
    }

    /** Moves to the next child, and returns false if there is none. */
    boolean next() {
        return ++position < children.size();
    }

    Child child() {
        return children.get(position);
    }

    /** The item in the place of the current child, or {@link ItemTree#NONE}. */
    int item() {
        return items[position];
    }

    private static int byName(Child a, Child b) {
        return Arrays.compareUnsigned(a.name(), b.name());
    }
}
