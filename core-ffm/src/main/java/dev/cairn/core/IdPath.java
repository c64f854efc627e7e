package dev.cairn.core;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Objects;
import java.util.OptionalLong;

/**
 * Gives each unsigned 64-bit ID a path at most two directories deep. The {@linkplain Crockford32 digits} go lowest pair
 * first, so that consecutive IDs spread evenly, and a suffix keeps a short ID's file from taking a directory's name.
 *
 * <pre>
 * digits    ab     abc      abcd      abcdefg
 * path      ab_    bc/a-    cd/ab~    fg/de/abc
 * </pre>
 *
 * Decoding reads from the end, and ignores whatever comes before. Segments have {@code /} between components, and
 * strings the platform's separator.
 *
 * <p>The methods on segments allocate nothing unless they fail, and do not branch on the digits. They keep no
 * reference to a segment, and may read bytes of it next to the given range. All methods are safe for many threads.
 *
 * {@snippet :
 * String path = IdPath.encode("/srv/blobs", 1_234_567); // /srv/blobs/m7/5n/1
 * long id = IdPath.decode(path);
 * }
 */
public final class IdPath {
    /** Ends the path of an ID of one or two digits. */
    public static final char DEPTH1 = '_';

    /** Ends the path of an ID of three digits. */
    public static final char DEPTH2 = '-';

    /** Ends the path of an ID of four digits. */
    public static final char DEPTH3 = '~';

    /** The room in bytes that encoding into a segment needs, which is also the length of the longest result. */
    public static final int MAX_BYTES = 15;

    private IdPath() {}

    /**
     * Writes an ID's path, without a prefix. The rest of the {@link #MAX_BYTES} at {@code offset} may be overwritten too.
     *
     * @return the length of the path
     * @throws IndexOutOfBoundsException if there is less room, whatever the ID; nothing is written then
     */
    public static int encode(long id, MemorySegment into, long offset) {
        Objects.checkFromIndexSize(offset, MAX_BYTES, into.byteSize());
        return WordwisePathCodec.encode(id, into, offset);
    }

    /** An ID's relative path, with the platform's separator between components. */
    public static String encode(long id) {
        byte[] path = new byte[MAX_BYTES];
        int length = WordwisePathCodec.encode(id, path, 0);
        return latin1(path, length).replace('/', File.separatorChar);
    }

    /**
     * An ID's path after a prefix and a separator.
     *
     * @param prefix used exactly as it is given, so a trailing separator is doubled
     */
    public static String encode(String prefix, long id) {
        int start = prefix.length() + 1;
        byte[] path = new byte[start + MAX_BYTES];
        int allBits = 0;
        for (int i = 0; i < prefix.length(); i++) {
            allBits |= prefix.charAt(i);
            path[i] = (byte) prefix.charAt(i);
        }
        // The usual prefix fits in a byte for each character, and then the result is the only string that is made.
        if (allBits > 0xFF || File.separatorChar != '/') {
            return prefix + File.separator + encode(id);
        }
        path[start - 1] = '/';
        return latin1(path, start + WordwisePathCodec.encode(id, path, start));
    }

    @SuppressWarnings("deprecation") // This constructor is exact for Latin-1, and faster than the one with a charset.
    private static String latin1(byte[] text, int length) {
        return new String(text, 0, 0, length);
    }

    /** An ID's path under a directory. */
    public static Path resolve(Path directory, long id) {
        return directory.resolve(encode(id));
    }

    /**
     * Reads the ID at the end of the path in {@code length} bytes at {@code offset}.
     *
     * @throws IdPathException if the bytes do not end in the path of an ID
     * @throws IndexOutOfBoundsException if the range does not lie within the segment
     */
    public static long decode(MemorySegment path, long offset, int length) {
        Objects.checkFromIndexSize(offset, length, path.byteSize());
        long id = WordwisePathCodec.decodeOrMinusOne(path, offset, length);
        return id != -1 ? id : BytewisePathDecoder.decode(path, offset, offset + length, null);
    }

    /**
     * Reads the ID at the end of a path.
     *
     * @throws IdPathException if the text does not end in the path of an ID
     */
    public static long decode(CharSequence path) {
        long id = WordwisePathCodec.decodeOrMinusOne(path, File.separatorChar);
        if (id != -1) {
            return id;
        }
        MemorySegment bytes = bytesOf(path);
        return BytewisePathDecoder.decode(bytes, 0, bytes.byteSize(), path);
    }

    /**
     * Reads the ID at the end of a path without throwing, which suits listing a directory that may hold stray files.
     *
     * @return empty if the text does not end in the path of an ID
     */
    public static OptionalLong tryDecode(CharSequence path) {
        long id = WordwisePathCodec.decodeOrMinusOne(path, File.separatorChar);
        if (id != -1) {
            return OptionalLong.of(id);
        }
        return BytewisePathDecoder.isValid(bytesOf(path)) ? OptionalLong.of(decode(path)) : OptionalLong.empty();
    }

    /** Whether a path ends in exactly what {@link #encode(long)} gives, and not in another spelling of some ID. */
    public static boolean isCanonical(CharSequence path) {
        OptionalLong id = tryDecode(path);
        if (id.isEmpty()) {
            return false;
        }
        String text = path.toString().replace('/', File.separatorChar);
        String canonical = encode(id.getAsLong());
        return text.equals(canonical) || text.endsWith(File.separator + canonical);
    }

    /**
     * Writes the paths of the IDs from index {@code from} up to {@code to}, each followed by {@code terminator}.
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
     * Reads paths that each end with {@code terminator}, which the last may lack, into an array from index {@code from}.
     *
     * @return the number of IDs
     * @throws IdPathException at the first bad path; the IDs before it are stored
     * @throws IndexOutOfBoundsException if the array cannot hold them all
     */
    public static int decodeAll(MemorySegment paths, long offset, long length, byte terminator, long[] into, int from) {
        long end = Objects.checkFromIndexSize(offset, length, paths.byteSize()) + length;
        int next = from;
        for (long at = offset, stop; at < end; at = stop + 1) {
            stop = TextWords.indexOf(paths, at, end, terminator);
            into[next++] = decode(paths, at, Math.toIntExact(stop - at));
        }
        return next - from;
    }

    private static MemorySegment bytesOf(CharSequence path) {
        return MemorySegment.ofArray(
                path.toString().replace(File.separatorChar, '/').getBytes(UTF_8));
    }
}
