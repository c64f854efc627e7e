package dev.cairn.index.files;

import static dev.cairn.index.files.ItemCells.NONE;

import java.util.BitSet;
import java.util.function.IntConsumer;
import org.agrona.collections.IntArrayList;

/** The items that one scan has made lost, as opposed to those that were lost before it. */
final class Departures {
    private final ItemTree tree;
    private final IdLog log;
    private final IntArrayList tops = new IntArrayList();
    private final BitSet items = new BitSet();

    Departures(ItemTree tree, IdLog log) {
        this.tree = tree;
        this.log = log;
    }

    /** Makes an item and all below it lost. */
    void add(int top) {
        tops.addInt(top);
        for (int item = top; item != NONE; item = tree.next(item, top)) {
            items.set(item);
        }
        log.apply(IdRecord.lose(tree.id(top)));
    }

    boolean contains(int item) {
        return items.get(item);
    }

    /** Visits each once, in the order of the walk. None may have been brought back yet. */
    void forEach(IntConsumer action) {
        BitSet visited = new BitSet();
        tops.forEachInt(top -> {
            for (int item = top; item != NONE; item = tree.lost.next(item, top)) {
                if (items.get(item) && !visited.get(item)) {
                    visited.set(item);
                    action.accept(item);
                }
            }
        });
    }
}
