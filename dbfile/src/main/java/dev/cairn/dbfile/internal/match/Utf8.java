package dev.cairn.dbfile.internal.match;

/** Decodes UTF-8 in place. As in Go, each byte that is not part of a valid sequence is one character of its own. */
public final class Utf8 {
    /** What {@link #codePointAt} gives for such a byte. */
    public static final int INVALID = -1;

    private Utf8() {}

    public static int codePointAt(byte[] bytes, int at, int end) {
        int lead = bytes[at] & 0xFF;
        if (lead < 0x80) {
            return lead;
        }
        int length = Integer.numberOfLeadingZeros(~lead << 24);
        if (length < 2 || length > 4 || at + length > end) {
            return INVALID;
        }
        int codePoint = lead & (0xFF >> (length + 1));
        for (int i = 1; i < length; i++) {
            if ((bytes[at + i] & 0xC0) != 0x80) {
                return INVALID;
            }
            codePoint = codePoint << 6 | (bytes[at + i] & 0x3F);
        }
        boolean surrogate = codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE;
        return surrogate || codePoint > Character.MAX_CODE_POINT || length(codePoint) != length ? INVALID : codePoint;
    }

    /** The bytes taken by a result of {@link #codePointAt}. */
    public static int length(int codePoint) {
        if (codePoint < 0x800) {
            return codePoint < 0x80 ? 1 : 2;
        }
        return codePoint < 0x10000 ? 3 : 4;
    }

    public static boolean isValid(byte[] bytes, int length) {
        for (int at = 0; at < length; at++) {
            if (bytes[at] < 0) {
                int codePoint = codePointAt(bytes, at, length);
                if (codePoint == INVALID) {
                    return false;
                }
                at += length(codePoint) - 1;
            }
        }
        return true;
    }

    /** The text, with U+FFFD for each invalid byte. */
    public static String decodeLossily(byte[] bytes, int length) {
        StringBuilder text = new StringBuilder(length);
        for (int at = 0; at < length; ) {
            int codePoint = codePointAt(bytes, at, length);
            text.appendCodePoint(codePoint == INVALID ? 0xFFFD : codePoint);
            at += length(codePoint);
        }
        return text.toString();
    }
}
