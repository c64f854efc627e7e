package dev.cairn.core;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.MemorySegment;
import java.util.HexFormat;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Crockford's Base32 for unsigned 64-bit IDs: 1 to 13 digits of {@code 0123456789abcdefghjkmnpqrstvwxyz}, the most
 * significant first. Decoding also takes upper case, {@code o} for 0, {@code i} and {@code l} for 1, and leading zeros.
 *
 * <p>The methods on segments allocate nothing unless they fail, and do not branch on the digits. They keep no
 * reference to a segment, and may read bytes of it next to the given range. All methods are safe for many threads.
 *
 * {@snippet :
 * String digits = Crockford32.encode(1_234_567); // 15nm7
 * long id = Crockford32.decode("I5NM7"); // the same ID: upper case, and I for 1
 * }
 */
public final class Crockford32 {
    /** The room in bytes that encoding into a segment needs, which is also the length of the longest result. */
    public static final int MAX_BYTES = Base32Digits.MAX_COUNT;

    private Crockford32() {}

    /**
     * Writes an ID's digits. The rest of the {@link #MAX_BYTES} at {@code offset} may be overwritten too.
     *
     * @return the number of digits
     * @throws IndexOutOfBoundsException if there is less room, whatever the ID; nothing is written then
     */
    public static int encode(long id, MemorySegment into, long offset) {
        Objects.checkFromIndexSize(offset, MAX_BYTES, into.byteSize());
        int count = Base32Digits.count(id);
        long headCount = TextWords.bytesBeyondOneWord(count);
        long head = Base32Digits.pairText(id >>> 40)
                | Base32Digits.pairText(id >>> 50) << 16
                | Base32Digits.pairText(id >>> 60) << 32;
        TextWords.put(into, offset, head << (64 - 8 * headCount));
        TextWords.put(into, offset + headCount, Base32Digits.wordText(id) << (64 - 8 * (count - headCount)));
        return count;
    }

    /** An ID's digits, in lower case and without leading zeros. */
    public static String encode(long id) {
        byte[] digits = new byte[MAX_BYTES];
        return new String(digits, 0, encode(id, MemorySegment.ofArray(digits), 0), ISO_8859_1);
    }

    /**
     * Reads the ID in {@code length} bytes at {@code offset}.
     *
     * @throws NumberFormatException if the range is empty, or holds a bad digit or a value past 64 bits
     * @throws IndexOutOfBoundsException if the range does not lie within the segment
     */
    public static long decode(MemorySegment text, long offset, int length) {
        Objects.checkFromIndexSize(offset, length, text.byteSize());
        if (length > 0 && length <= MAX_BYTES) {
            long head = TextWords.startingAt(text, offset, TextWords.bytesBeyondOneWord(length), Base32Digits.ZEROS);
            int high = Base32Digits.pairBits((int) (head >>> 32)) << 20 | Base32Digits.quadBits((int) head);
            long low = Base32Digits.wordBits(TextWords.lastOf(text, offset, length, Base32Digits.ZEROS));
            // A bad digit makes its part negative, and the high part has room for 24 bits.
            if ((high >>> 24 | low >>> 40) == 0) {
                return (long) high << 40 | low;
            }
        }
        return decodeBytewise(text, offset, offset + length);
    }

    /**
     * Reads the ID that is the whole of the text.
     *
     * @throws NumberFormatException if the text is empty, or holds a bad digit or a value past 64 bits
     */
    public static long decode(CharSequence text) {
        byte[] bytes = text.toString().getBytes(UTF_8);
        return decode(MemorySegment.ofArray(bytes), 0, bytes.length);
    }

    /**
     * Reads the ID that is the whole of the text, without throwing for bad text.
     *
     * @return empty if the text is empty, or holds a bad digit or a value past 64 bits
     */
    public static OptionalLong tryDecode(CharSequence text) {
        MemorySegment bytes = MemorySegment.ofArray(text.toString().getBytes(UTF_8));
        return fault(bytes, 0, bytes.byteSize()) == null
                ? OptionalLong.of(decode(bytes, 0, (int) bytes.byteSize()))
                : OptionalLong.empty();
    }

    /** Whether the text is exactly what {@link #encode(long)} gives for some ID. */
    public static boolean isCanonical(CharSequence text) {
        OptionalLong id = tryDecode(text);
        return id.isPresent() && encode(id.getAsLong()).contentEquals(text);
    }

    /**
     * Writes the IDs from index {@code from} up to {@code to}, each followed by {@code terminator}.
     *
     * @param into has room for {@link #MAX_BYTES} + 1 for each ID, which is checked before anything is written
     * @return the number of bytes in the result
     * @throws IndexOutOfBoundsException if the indexes do not lie within the array, or the segment has too little room
     */
    public static long encodeAll(long[] ids, int from, int to, MemorySegment into, long offset, byte terminator) {
        Objects.checkFromToIndex(from, to, ids.length);
        Objects.checkFromIndexSize(offset, (to - from) * (MAX_BYTES + 1L), into.byteSize());
        long at = offset;
        for (int i = from; i < to; i++) {
            at += encode(ids[i], into, at);
            into.set(JAVA_BYTE, at++, terminator);
        }
        return at - offset;
    }

    /**
     * Reads IDs that each end with {@code terminator}, which the last may lack, into an array from index {@code from}.
     *
     * @return the number of IDs
     * @throws NumberFormatException at the first bad ID; those before it are stored
     * @throws IndexOutOfBoundsException if the array cannot hold them all
     */
    public static int decodeAll(MemorySegment text, long offset, long length, byte terminator, long[] into, int from) {
        long end = Objects.checkFromIndexSize(offset, length, text.byteSize()) + length;
        int next = from;
        for (long at = offset, stop; at < end; at = stop + 1) {
            stop = TextWords.indexOf(text, at, end, terminator);
            into[next++] = decode(text, at, Math.toIntExact(stop - at));
        }
        return next - from;
    }

    private static long decodeBytewise(MemorySegment text, long from, long to) {
        String fault = fault(text, from, to);
        if (fault != null) {
            throw new NumberFormatException("'" + IdPathException.excerpt(text, from, to) + "': " + fault);
        }
        return append(0, text, from, to);
    }

    /** Shifts digits that are known to be good into a value. */
    static long append(long value, MemorySegment text, long from, long to) {
        long id = value;
        for (long at = from; at < to; at++) {
            id = id << 5 | Base32Digits.valueOf(text.get(JAVA_BYTE, at));
        }
        return id;
    }

    private static @Nullable String fault(MemorySegment text, long from, long to) {
        for (long at = from; at < to; at++) {
            byte character = text.get(JAVA_BYTE, at);
            int value = Base32Digits.valueOf(character);
            if (value < 0) {
                return badDigit(character);
            }
            if (to - at >= MAX_BYTES && value > (to - at == MAX_BYTES ? 15 : 0)) {
                return "the value does not fit in 64 bits";
            }
        }
        return from == to ? "there are no digits" : null;
    }

    static String badDigit(byte character) {
        boolean printable = character > ' ' && character < 0x7F;
        return (printable
                        ? "'" + (char) character + "'"
                        : "the byte 0x" + HexFormat.of().toHexDigits(character)) + " is not a Base32 digit";
    }
}
