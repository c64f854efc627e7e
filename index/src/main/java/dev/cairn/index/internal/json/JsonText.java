package dev.cairn.index.internal.json;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;

/**
 * Turns a file's bytes into text. Given bytes, Jackson would count columns in them, and let some malformed ones through.
 */
final class JsonText {
    private static final String BYTE_ORDER_MARK = "\uFEFF";

    /** The mark of UTF-32LE begins with that of UTF-16LE, so it comes first. */
    private static final List<Charset> ENCODINGS = List.of(UTF_8, UTF_32LE, UTF_32BE, UTF_16LE, UTF_16BE);

    private JsonText() {}

    static String decode(byte[] bytes) throws JsonException {
        for (Charset encoding : ENCODINGS) {
            byte[] mark = BYTE_ORDER_MARK.getBytes(encoding);
            if (Arrays.equals(bytes, 0, Math.min(mark.length, bytes.length), mark, 0, mark.length)) {
                return decode(bytes, mark.length, encoding);
            }
        }
        return decode(bytes, 0, unmarkedEncoding(bytes));
    }

    /** JSON begins with an ASCII character, so the zeros around it tell the encoding. */
    private static Charset unmarkedEncoding(byte[] bytes) {
        if (bytes.length < 2 || (bytes[0] != 0 && bytes[1] != 0)) {
            return UTF_8;
        }
        if (bytes[0] == 0) {
            return bytes[1] == 0 ? UTF_32BE : UTF_16BE;
        }
        return bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0 ? UTF_32LE : UTF_16LE;
    }

    private static String decode(byte[] bytes, int start, Charset encoding) throws JsonException {
        String text = new String(bytes, start, bytes.length - start, encoding);
        // The constructor is fast, but replaces what is malformed. Only then is the strict decoder needed.
        if (text.indexOf('\uFFFD') >= 0) {
            ByteBuffer in = ByteBuffer.wrap(bytes, start, bytes.length - start);
            CharBuffer out = CharBuffer.allocate(text.length());
            if (encoding.newDecoder().decode(in, out, true).isError()) {
                String before = out.flip().toString();
                int line = 1 + (int) before.chars().filter(c -> c == '\n').count();
                String cause = "the byte 0x%02X is not %s; save the file as UTF-8".formatted(in.get(), encoding);
                throw Complaints.at(line, before.length() - before.lastIndexOf('\n'), "", cause, null);
            }
        }
        return text;
    }
}
