package dev.cairn.dbfile.internal.match;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.text.Normalizer;

/** Brings the spellings of a name to one, Unicode's composed form NFC. Bytes that are not UTF-8 stay as they are. */
public final class UnicodeForms {
    private UnicodeForms() {}

    public static boolean isAscii(byte[] text, int from, int to) {
        for (int at = from; at < to; at++) {
            if (text[at] < 0) {
                return false;
            }
        }
        return true;
    }

    public static byte[] composed(byte[] text, int from, int to) {
        ByteArrayOutputStream result = new ByteArrayOutputStream(to - from);
        int validFrom = from;
        for (int at = from; at < to; ) {
            int codePoint = Utf8.codePointAt(text, at, to);
            if (codePoint == Utf8.INVALID) {
                result.writeBytes(composedUtf8(text, validFrom, at));
                result.write(text[at]);
                validFrom = at + 1;
            }
            at += Utf8.length(codePoint);
        }
        result.writeBytes(composedUtf8(text, validFrom, to));
        return result.toByteArray();
    }

    private static byte[] composedUtf8(byte[] text, int from, int to) {
        return composed(new String(text, from, to - from, UTF_8)).getBytes(UTF_8);
    }

    private static String composed(CharSequence text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    /** Composes a glob. In a class it only joins characters, since splitting or swapping one would change a range. */
    static String composedGlob(String glob) {
        if (glob.length() == glob.getBytes(UTF_8).length) {
            return glob; // An ASCII glob is spared the loading of Unicode's tables.
        }
        StringBuilder result = new StringBuilder();
        int done = 0;
        boolean inClass = false;
        for (int at = 0; at < glob.length(); at++) {
            char c = glob.charAt(at);
            if (c == '\\') {
                at++;
            } else if (c == (inClass ? ']' : '[')) {
                String part = glob.substring(done, at);
                result.append(inClass ? joined(part) : composed(part));
                done = at;
                inClass = !inClass;
            }
        }
        return result.append(composed(glob.substring(done))).toString();
    }

    private static String joined(String members) {
        StringBuilder result = new StringBuilder();
        String last = "";
        for (int codePoint : members.codePoints().toArray()) {
            String next = Character.toString(codePoint);
            String both = composed(last + next);
            if (!last.isEmpty() && both.codePointCount(0, both.length()) == 1) {
                last = both;
            } else {
                result.append(last);
                last = next;
            }
        }
        return result.append(last).toString();
    }
}
