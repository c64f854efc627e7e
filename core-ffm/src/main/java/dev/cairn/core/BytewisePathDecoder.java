package dev.cairn.core;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import dev.cairn.core.IdPathException.Problem;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** Takes the paths that {@link WordwisePathCodec} gives up on, and decodes them bytewise or says what is wrong. */
final class BytewisePathDecoder {
    private static final int MAX_PATH_DIGITS = 16;

    private record Fault(Problem problem, String detail) {}

    private BytewisePathDecoder() {}

    static boolean isValid(MemorySegment path) {
        return findFault(path, 0, path.byteSize()) == null;
    }

    /** Returns null, having allocated nothing, if the path is valid. */
    private static @Nullable Fault findFault(MemorySegment path, long from, long to) {
        int last = to == from ? '/' : byteAt(path, to - 1);
        if (last == '/') {
            return new Fault(Problem.INVALID_PATH, "its last component is empty");
        }
        int directories = WordwisePathCodec.directoryCount(last);
        long nameEnd = directories < 2 ? to - 1 : to;
        long nameStart = componentStart(path, from, nameEnd);
        long start = nameStart;
        for (int i = 0; i < directories; i++) {
            if (start == from) {
                return new Fault(Problem.INVALID_PATH, "expected " + (directories + 1) + " components");
            }
            long end = start - 1;
            start = componentStart(path, from, end);
            if (end - start != 2) {
                return new Fault(Problem.INVALID_PATH, "expected a directory of 2 bytes, not " + (end - start));
            }
        }
        long digits = nameEnd - nameStart + 2L * directories;
        if (digits > Base32Digits.MAX_COUNT) {
            Problem problem = digits > MAX_PATH_DIGITS ? Problem.INVALID_PATH : Problem.DECODE_FAILED;
            return new Fault(problem, "expected at most 13 digits, not " + digits);
        }
        for (long at = start; at < nameEnd; at++) {
            byte character = byteAt(path, at);
            if (character != '/' && Base32Digits.valueOf(character) < 0) {
                return new Fault(Problem.DECODE_FAILED, Crockford32.badDigit(character));
            }
        }
        return digits == Base32Digits.MAX_COUNT && Base32Digits.valueOf(byteAt(path, nameStart)) > 15
                ? new Fault(Problem.DECODE_FAILED, "the value does not fit in 64 bits")
                : null;
    }

    /** Decodes a path or throws. The exception shows {@code given}, if the bytes were converted from that text. */
    static long decode(MemorySegment path, long from, long to, @Nullable CharSequence given) {
        Fault fault = findFault(path, from, to);
        if (fault != null) {
            String shown = given != null ? given.toString() : IdPathException.excerpt(path, from, to);
            throw new IdPathException(fault.problem(), shown, fault.detail());
        }
        int directories = WordwisePathCodec.directoryCount(byteAt(path, to - 1));
        long end = directories < 2 ? to - 1 : to;
        long id = 0;
        for (int component = 0; component <= directories; component++) {
            long start = componentStart(path, from, end);
            id = Crockford32.append(id, path, start, end);
            end = start - 1;
        }
        return id;
    }

    private static long componentStart(MemorySegment path, long from, long end) {
        long start = end;
        while (start > from && byteAt(path, start - 1) != '/') {
            start--;
        }
        return start;
    }

    private static byte byteAt(MemorySegment path, long at) {
        return path.get(JAVA_BYTE, at);
    }
}
