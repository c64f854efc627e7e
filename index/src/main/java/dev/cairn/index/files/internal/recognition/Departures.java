package dev.cairn.index.files.internal.recognition;

import static dev.cairn.index.files.internal.tree.ItemTree.NONE;

import dev.cairn.index.files.internal.idlog.IdLog;
import dev.cairn.index.files.internal.idlog.IdRecord;
import dev.cairn.index.files.internal.tree.ItemTree;
import java.util.BitSet;
import java.util.function.IntConsumer;
import org.agrona.collections.IntArrayList;

/** The items that one scan has made lost, as opposed to those that were lost before it. */
public final class Departures {
    private final ItemTree tree;
    private final IdLog log;
    private final IntArrayList tops = new IntArrayList();
    private final BitSet items = new BitSet();

    public Departures(ItemTree tree, IdLog log) {
        this.tree = tree;
        this.log = log;
    }

    /** Makes an item and all below it lost. */
    public void add(int top) {
        tops.addInt(top);
        for (int item = top; item != NONE; item = tree.next(item, top)) {
            items.set(item);
        }
        log.apply(IdRecord.lose(tree.id(top)));
    }

    public boolean contains(int item) {
        return items.get(item);
    }

    /** Visits each departed item once, in the order of the walk. Call this before any of them is brought back. */
    public void forEach(IntConsumer action) {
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
