package dev.cairn.index.objects;

import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.ItemHistory;
import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.record.Key;
import dev.cairn.index.objects.internal.record.Version;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32C;

/**
 * All that a store knows of one item, but for the bytes of its content: what one replica sends to another. It has more
 * than an {@link Item} does, such as which commit each header came from. It is immutable, and two are equal if their
 * replicas agree on the item, wherever each keeps the content.
 *
 * {@snippet :
 * byte[] message = source.state(key).orElseThrow().toBytes();
 *
 * // On the other machine, where fetch asks the source for the content:
 * ItemState state = ItemState.fromBytes(message);
 * ApplyResult result = target.apply(state, () -> fetch(state.key()));
 *
 * // Back at the source, if the item was only passing through:
 * boolean handedOff = source.remove(ItemState.fromBytes(message));
 * }
 */
public final class ItemState {
    private static final int MAGIC = 'C' | 'I' << 8 | 'T' << 16 | 'M' << 24;
    private static final int VERSION = 1;
    private static final int RECORD = 8;

    private final Key key;
    private final ItemHistory history;

    private ItemState(Key key, ItemHistory history) {
        Version version = history.version();
        this.key = key;
        this.history = version.deleted() ? history : history.with(version.as(ItemRecord.IN_FILE));
    }

    static ItemState of(ItemBuffer item) {
        return new ItemState(item.key(), item.history());
    }

    /**
     * Reads what {@link #toBytes} gave, in this release or an earlier one.
     *
     * @throws IllegalArgumentException if the bytes are damaged, cut short, or from a newer release
     */
    public static ItemState fromBytes(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int end = bytes.length - Integer.BYTES;
        if (end < RECORD || in.getInt(0) != MAGIC || in.getInt(end) != checksum(bytes, end)) {
            throw new IllegalArgumentException("these " + bytes.length + " bytes are not an intact state of an item");
        }
        if (in.getInt(4) != VERSION) {
            throw new IllegalArgumentException("the state has format version " + in.getInt(4) + ", and we read 1");
        }
        ItemBuffer item = new ItemBuffer();
        if (!item.holdIfWellFormed(Arrays.copyOfRange(bytes, RECORD, end)) || !isKindOfState(item)) {
            throw new IllegalArgumentException("the state of an item has a good checksum, and is malformed");
        }
        return of(item);
    }

    private static boolean isKindOfState(ItemBuffer item) {
        return !item.isLost()
                && (item.deleted()
                        ? item.sizeBytes() == 0
                        : item.kind() == ItemRecord.IN_FILE && item.sizeBytes() >= 0);
    }

    /** The state in a versioned and checksummed form, of at most 6 MiB. Equal states give equal bytes. */
    public byte[] toBytes() {
        byte[] record = ItemRecord.encode(key, history);
        ByteBuffer out =
                ByteBuffer.allocate(RECORD + record.length + Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        out.putInt(MAGIC).putInt(VERSION).put(record);
        return out.putInt(checksum(out.array(), out.position())).array();
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }

    /** What the item is filed under. */
    public ObjectKey key() {
        return ObjectKey.from(key);
    }

    /** The timestamp of the content or of the deletion. */
    public long timestamp() {
        return history.version().timestamp();
    }

    /** Whether the item is a tombstone, and so has no content to send. */
    public boolean deleted() {
        return history.version().deleted();
    }

    /** The size of the content; 0 for a tombstone. */
    public long sizeBytes() {
        return history.version().sizeBytes();
    }

    ItemHistory history() {
        return history;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ItemState state && key.equals(state.key) && history.isSameAs(state.history);
    }

    @Override
    public int hashCode() {
        return 31 * key.hashCode() + history.contributions().hashCode();
    }

    @Override
    public String toString() {
        return key + (deleted() ? " deleted at " : " at ") + timestamp();
    }
}
