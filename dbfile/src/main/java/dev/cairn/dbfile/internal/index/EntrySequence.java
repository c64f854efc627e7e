package dev.cairn.dbfile.internal.index;

import dev.cairn.dbfile.internal.format.FormatException;

/** Chooses the entries that a cursor visits, when they are not simply consecutive. */
@FunctionalInterface
public interface EntrySequence {
    long END = -1;

    /** The index of the next entry, or {@link #END} from then on. */
    long next() throws FormatException;
}
