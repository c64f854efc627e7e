package dev.cairn.jmh.codec;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** A plain codec to compare ours with. It works a digit at a time, with tables, and allocates only for strings. */
final class LoopCodec {
    private static final byte[] ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz".getBytes(US_ASCII);
    private static final byte[] VALUES = new byte[256];

    static {
        Arrays.fill(VALUES, (byte) -1);
        for (byte value = 0; value < 32; value++) {
            accept((char) ALPHABET[value], value);
        }
        accept('o', 0);
        accept('i', 1);
        accept('l', 1);
    }

    private LoopCodec() {}

    private static void accept(char digit, int value) {
        VALUES[digit] = (byte) value;
        VALUES[Character.toUpperCase(digit)] = (byte) value;
    }

    static int encode(long id, MemorySegment into, long offset) {
        int count = (68 - Long.numberOfLeadingZeros(id | 1)) / 5;
        long rest = id;
        for (int i = count - 1; i >= 0; i--, rest >>>= 5) {
            into.set(JAVA_BYTE, offset + i, ALPHABET[(int) rest & 31]);
        }
        return count;
    }

    static int encodePath(long id, MemorySegment into, long offset) {
        long at = offset;
        long rest = id;
        for (int depth = 0; depth < 2 && rest >>> 10 != 0; depth++, rest >>>= 10) {
            into.set(JAVA_BYTE, at++, ALPHABET[(int) rest >>> 5 & 31]);
            into.set(JAVA_BYTE, at++, ALPHABET[(int) rest & 31]);
            into.set(JAVA_BYTE, at++, (byte) '/');
        }
        at += encode(rest, into, at);
        if (id >>> 20 == 0) {
            into.set(JAVA_BYTE, at++, (byte) (id < 1 << 10 ? '_' : id < 1 << 15 ? '-' : '~'));
        }
        return (int) (at - offset);
    }

    static String encodePath(String prefix, long id) {
        byte[] path = new byte[16];
        path[0] = '/';
        int length = 1 + encodePath(id, MemorySegment.ofArray(path), 1);
        return prefix.concat(new String(path, 0, length, ISO_8859_1));
    }

    static long decode(MemorySegment text, long offset, int length) {
        return append(0, text, offset, length);
    }

    static long decodePath(MemorySegment path, long offset, int length) {
        long end = offset + length;
        byte last = path.get(JAVA_BYTE, end - 1);
        int directories = last == '_' ? 0 : last == '-' || last == '~' ? 1 : 2;
        end -= directories < 2 ? 1 : 0;
        long start = end;
        while (start > offset && path.get(JAVA_BYTE, start - 1) != '/') {
            start--;
        }
        long id = append(0, path, start, (int) (end - start));
        for (int i = 0; i < directories; i++) {
            start -= 3;
            if (start < offset || (start > offset && path.get(JAVA_BYTE, start - 1) != '/')) {
                throw new IllegalArgumentException("invalid path");
            }
            id = append(id, path, start, 2);
        }
        return id;
    }

    private static long append(long before, MemorySegment text, long offset, int length) {
        long id = before;
        for (int i = 0; i < length; i++) {
            int value = VALUES[text.get(JAVA_BYTE, offset + i) & 0xFF];
            if (value < 0 || id >>> 59 != 0) {
                throw new IllegalArgumentException("bad digit or overflow");
            }
            id = id << 5 | value;
        }
        return id;
    }
}
