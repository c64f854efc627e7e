package dev.cairn.index.internal.table;

import java.nio.ByteBuffer;
import java.util.Objects;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** What a {@link TablePage} held at one moment, until that has been read once or is released. Safe for many threads. */
public final class FrozenPage {
    private final PagePool pool;
    private final int lengthBytes;

    /** The live page, or a copy once that has had to change, or null after the release. */
    private @Nullable UnsafeBuffer bytes;

    private boolean isCopy;

    FrozenPage(PagePool pool, UnsafeBuffer live, int lengthBytes) {
        this.pool = pool;
        this.bytes = live;
        this.lengthBytes = lengthBytes;
    }

    public int lengthBytes() {
        return lengthBytes;
    }

    synchronized void detach() {
        if (bytes != null && !isCopy) {
            UnsafeBuffer copy = pool.allocateUncleared(bytes.capacity());
            copy.putBytes(0, bytes, 0, lengthBytes);
            bytes = copy;
            isCopy = true;
        }
    }

    /** Puts the bytes at the buffer's position, and releases them. */
    public synchronized void moveTo(ByteBuffer into) {
        Objects.requireNonNull(bytes, "the page has been released").getBytes(0, into, lengthBytes);
        release();
    }

    public synchronized void release() {
        if (bytes != null && isCopy) {
            pool.recycle(bytes);
        }
        bytes = null;
    }
}
