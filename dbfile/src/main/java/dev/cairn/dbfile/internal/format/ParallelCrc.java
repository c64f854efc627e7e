package dev.cairn.dbfile.internal.format;

import dev.cairn.dbfile.internal.sort.ParallelRanges;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.List;
import java.util.zip.CRC32;

/** The CRC-32 of part of a mapping. One core cannot use all the memory's bandwidth, so a long part is divided. */
final class ParallelCrc {
    private static final int CHUNK_BYTES = 32 * 1024;
    private static final long PART_BYTES = 32 << 20;

    /** The generator polynomial, in the reflected form in which the top bit is x to the 0. */
    private static final int POLYNOMIAL = 0xEDB8_8320;

    private static final int ONE = 1 << 31;

    private ParallelCrc() {}

    static int of(MemorySegment bytes, long from, long to) {
        return of(bytes, from, to, PART_BYTES);
    }

    /** The whole CRC is the sum of the parts' CRCs, each times x to the power of the number of bits after it. */
    static int of(MemorySegment bytes, long from, long to, long partBytes) {
        if (to - from <= partBytes) {
            return sequential(bytes, from, to);
        }
        List<Integer> terms = ParallelRanges.map(
                from,
                to,
                partBytes,
                (start, end) -> multiply(sequential(bytes, start, end), powerOfX(Byte.SIZE * (to - end))));
        int crc = 0;
        for (int term : terms) {
            crc ^= term;
        }
        return crc;
    }

    private static int sequential(MemorySegment bytes, long from, long to) {
        CRC32 crc = new CRC32();
        byte[] chunk = new byte[CHUNK_BYTES];
        for (long at = from; at < to; at += chunk.length) {
            int length = (int) Math.min(chunk.length, to - at);
            MemorySegment.copy(bytes, ValueLayout.JAVA_BYTE, at, chunk, 0, length);
            crc.update(chunk, 0, length);
        }
        return (int) crc.getValue();
    }

    private static int powerOfX(long exponent) {
        int result = ONE;
        int square = ONE >>> 1;
        for (long rest = exponent; rest != 0; rest >>>= 1) {
            result = (rest & 1) != 0 ? multiply(result, square) : result;
            square = multiply(square, square);
        }
        return result;
    }

    private static int multiply(int a, int b) {
        int product = 0;
        int shifted = b;
        for (int terms = a; terms != 0; terms <<= 1) {
            product ^= terms < 0 ? shifted : 0;
            shifted = (shifted >>> 1) ^ ((shifted & 1) != 0 ? POLYNOMIAL : 0);
        }
        return product;
    }
}
