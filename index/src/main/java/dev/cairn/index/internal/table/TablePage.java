package dev.cairn.index.internal.table;

import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A page of a table that can be saved while the table goes on changing. Its owner lets only one thread at a time freeze
 * or change it, and calls {@link #beforeChange} before it overwrites or recycles bytes that may be frozen.
 */
public class TablePage {
    public final UnsafeBuffer bytes;
    private @Nullable FrozenPage frozen;

    public TablePage(UnsafeBuffer bytes) {
        this.bytes = bytes;
    }

    /** Keeps the page's first bytes as they are now. Nothing is copied unless the page changes before they are read. */
    public final FrozenPage freeze(PagePool pool, int lengthBytes) {
        beforeChange();
        frozen = new FrozenPage(pool, bytes, lengthBytes);
        return frozen;
    }

    public final void beforeChange() {
        if (frozen != null) {
            frozen.detach();
            frozen = null;
        }
    }
}
