package dev.cairn.index.files.internal.tree;

import dev.cairn.core.internal.bytes.Hashing;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Hashes file names for tables in memory. */
public final class NameHash {
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private NameHash() {}

    /** Takes a name into a hash. */
    public static long mix(long hash, byte[] name) {
        long mixed = Hashing.mix(hash, name.length);
        int at = 0;
        for (; at <= name.length - Long.BYTES; at += Long.BYTES) {
            mixed = Hashing.mix(mixed, (long) WORD.get(name, at));
        }
        if (at > 0) {
            // The last word overlaps the one before. A loop over the bytes would end in a mispredicted branch.
            long restMask = (1L << (Byte.SIZE * (name.length - at))) - 1;
            return Hashing.mix(mixed, (long) WORD.get(name, name.length - Long.BYTES) & restMask);
        }
        long rest = 0;
        for (; at < name.length; at++) {
            rest = rest << 8 | (name[at] & 0xFF);
        }
        return Hashing.mix(mixed, rest);
    }
}
