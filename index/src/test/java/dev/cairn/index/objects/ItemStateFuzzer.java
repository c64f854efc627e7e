package dev.cairn.index.objects;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.index.objects.internal.record.ArrivalOrder;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.ItemHistory;
import dev.cairn.index.objects.internal.record.ItemRecord;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/** Any bytes with a good checksum are refused, or are a state that can be joined, stored and sent on. */
public final class ItemStateFuzzer {
    private ItemStateFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        ByteBuffer bytes = ByteBuffer.wrap(input).order(ByteOrder.LITTLE_ENDIAN);
        if (input.length >= Integer.BYTES) {
            CRC32C crc = new CRC32C();
            crc.update(input, 0, input.length - Integer.BYTES);
            bytes.putInt(input.length - Integer.BYTES, (int) crc.getValue());
        }
        ItemState state;
        try {
            state = ItemState.fromBytes(input);
        } catch (IllegalArgumentException refused) {
            return;
        }
        assertThat(ItemState.fromBytes(state.toBytes())).isEqualTo(state);
        ItemHistory updated = ArrivalOrder.update(state.history(), Stores.headers(5, "Content-Type=t").headers);
        byte[] record = ItemRecord.encode(state.key().toKey(), updated.join(state.history()));
        assertThat(new ItemBuffer().holdIfWellFormed(record)).isTrue();
    }
}
