package dev.cairn.dbfile.internal.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cairn.dbfile.internal.match.Utf8;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * A reusable buffer of text without case, accents or stray bytes, for one thread. Two texts that some pattern treats as
 * equal <i>fold</i> to the same bytes. Each character is folded alone, so a part of a name folds to a part of the
 * folded name.
 */
final class FoldedText {
    private static final int MAX_REMEMBERED = 8192;
    private static final int SMALL_IOTA = 0x3B9;
    private static final int REPLACEMENT = 0xFFFD;
    private static final byte[] LOWER_CASE = new byte[128];

    static {
        for (int ascii = 0; ascii < LOWER_CASE.length; ascii++) {
            LOWER_CASE[ascii] = (byte) Character.toLowerCase(ascii);
        }
    }

    private final Map<Integer, byte[]> remembered = new HashMap<>();
    private byte[] bytes = new byte[256];
    private int length;
    private boolean ascii = true;

    static FoldedText of(String text) {
        byte[] utf8 = text.getBytes(UTF_8);
        FoldedText folded = new FoldedText();
        folded.append(utf8, 0, utf8.length);
        return folded;
    }

    /** Takes a part of a path, and puts a slash on either side of it. */
    void setBetweenSlashes(byte[] path, int from, int to) {
        length = 0;
        ascii = true;
        bytes[length++] = '/';
        append(path, from, to);
        bytes[length++] = '/';
    }

    private void append(byte[] text, int from, int to) {
        reserve(to - from);
        for (int at = appendAscii(text, from, to); at < to; at = appendAscii(text, at, to)) {
            int codePoint = Utf8.codePointAt(text, at, to);
            at += Utf8.length(codePoint);
            appendBeyondAscii(codePoint == Utf8.INVALID ? REPLACEMENT : codePoint);
            reserve(to - at);
        }
    }

    /** Returns where the ASCII ends. */
    private int appendAscii(byte[] text, int from, int to) {
        int shift = length - from;
        int at = from;
        for (; at < to && text[at] >= 0; at++) {
            bytes[at + shift] = LOWER_CASE[text[at]];
        }
        length = at + shift;
        return at;
    }

    private void appendBeyondAscii(int codePoint) {
        if (remembered.size() == MAX_REMEMBERED) {
            remembered.clear();
        }
        byte[] folded = remembered.computeIfAbsent(codePoint, FoldedText::fold);
        reserve(folded.length);
        System.arraycopy(folded, 0, bytes, length, folded.length);
        length += folded.length;
        ascii = false;
    }

    /** Makes room for some bytes and the closing slash. */
    private void reserve(int count) {
        if (length + count >= bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * (length + count));
        }
    }

    private static byte[] fold(int codePoint) {
        String decomposed = Normalizer.normalize(Character.toString(codePoint), Normalizer.Form.NFKD);
        StringBuilder folded = new StringBuilder();
        for (int part : decomposed.codePoints().toArray()) {
            int lower = Character.toLowerCase(Character.toUpperCase(part));
            if (!isDropped(lower)) {
                folded.appendCodePoint(lower);
            }
        }
        return folded.toString().getBytes(UTF_8);
    }

    /** Accents and stray bytes are dropped. So is iota, because without case it equals the accent U+0345. */
    private static boolean isDropped(int codePoint) {
        int type = Character.getType(codePoint);
        return type == Character.NON_SPACING_MARK
                || type == Character.COMBINING_SPACING_MARK
                || codePoint == SMALL_IOTA
                || codePoint == REPLACEMENT;
    }

    /** Whether the text was ASCII, whose folding does not depend on the version of Unicode. */
    boolean wasAscii() {
        return ascii;
    }

    int trigramCount() {
        return Math.max(0, length - 2);
    }

    /** Whether three bytes lie within one name and the slashes around it. No others are indexed. */
    boolean isWithinOneName(int trigram) {
        return bytes[trigram + 1] != '/';
    }

    /** A hash of the three bytes at a position, whose high bits are the best. */
    int key(int trigram) {
        int packed = (bytes[trigram] & 0xFF) << 16 | (bytes[trigram + 1] & 0xFF) << 8 | (bytes[trigram + 2] & 0xFF);
        return packed * 0x9E37_79B1;
    }

    byte[] toBytes() {
        return Arrays.copyOf(bytes, length);
    }
}
