package dev.cairn.core.internal.io;

import java.nio.ByteBuffer;

/** Unsigned LEB128, in which snapshots and object metadata both give their lengths. */
public final class Leb128 {
    private Leb128() {}

    /** Reads a number that we wrote ourselves, or have already checked. */
    public static int get(ByteBuffer in) {
        int value = 0;
        for (int shift = 0; ; shift += 7) {
            int b = in.get();
            value |= (b & 0x7F) << shift;
            if (b >= 0) {
                return value;
            }
        }
    }
}
