package dev.cairn.index.internal.log;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/** A reusable copy of one record's payload, which grows to the largest that it has held. For one thread. */
public class RecordBuffer {
    private final CRC32C crc = new CRC32C();

    /**
     * The array has no field of its own. After a fault in a mapped page the JVM throws at some later step, which could
     * fall between the assignments to two fields and leave them in disagreement.
     */
    private ByteBuffer fields = allocate(256);

    private int length;

    /** Keeps the JIT from dropping the reads that stand in for a prefetch. */
    int touched;

    /** The payload, from index 0. It is valid until the next record is read. */
    @SuppressWarnings("ByteBufferBackingArray") // The buffer is always a whole array of our own.
    public final byte[] array() {
        return fields.array();
    }

    /** The payload as a little-endian buffer, for reading numbers at absolute positions. */
    public final ByteBuffer fields() {
        return fields;
    }

    public final int length() {
        return length;
    }

    public final void set(byte[] payload) {
        System.arraycopy(payload, 0, prepare(payload.length), 0, payload.length);
    }

    /** Makes room for a payload of some length, and returns the array for the caller to fill. */
    public final byte[] prepare(int newLength) {
        if (newLength > fields.capacity()) {
            fields = allocate(newLength + newLength / 2);
        }
        length = newLength;
        return array();
    }

    private static ByteBuffer allocate(int capacity) {
        return ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN);
    }

    final int payloadChecksum() {
        crc.reset();
        crc.update(array(), 0, length);
        return (int) crc.getValue();
    }
}
