package dev.cairn.dbfile.internal.format;

import java.util.stream.LongStream;
import java.util.zip.CRC32;

/**
 * The CRC-32 of a stretch of a mapped file. One core cannot use all the memory's bandwidth, so a long stretch is
 * divided among the cores.
 */
final class ParallelCrc {
    private static final int CHUNK_BYTES = 32 * 1024;
    private static final long PART_BYTES = 32 << 20;

    /** The generator polynomial, in the reflected form in which the top bit is x to the 0. */
    private static final int POLYNOMIAL = 0xEDB8_8320;

    private static final int ONE = 1 << 31;

    private ParallelCrc() {}

    static int of(MappedFile file, long from, long to) {
        return of(file, from, to, PART_BYTES);
    }

    /** The CRC is linear: each part adds its own, multiplied by x to the power of the bits that follow it. */
    static int of(MappedFile file, long from, long to, long partBytes) {
        if (to - from <= partBytes) {
            return sequential(file, from, to);
        }
        return LongStream.range(0, Math.ceilDiv(to - from, partBytes))
                .parallel()
                .mapToInt(part -> {
                    long start = from + part * partBytes;
                    long end = Math.min(start + partBytes, to);
                    return multiply(sequential(file, start, end), powerOfX(Byte.SIZE * (to - end)));
                })
                .reduce(0, (a, b) -> a ^ b);
    }

    private static int sequential(MappedFile file, long from, long to) {
        CRC32 crc = new CRC32();
        byte[] chunk = new byte[CHUNK_BYTES];
        for (long at = from; at < to; at += chunk.length) {
            int length = (int) Math.min(chunk.length, to - at);
            file.copy(at, chunk, 0, length);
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
