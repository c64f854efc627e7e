package dev.cairn.core.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;

import dev.cairn.core.internal.tree.PathBytes;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * Reads lines as people save them: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, ended by LF, CRLF or CR.
 * Blank lines are passed over. Bytes that are not UTF-8 are kept, as {@link PathBytes#decode} keeps them.
 */
public final class TextLines {
    public static final int MAX_LINE_CHARS = 64 * 1024;

    private static final char BYTE_ORDER_MARK = '\uFEFF';

    private final BufferedReader reader;
    private final boolean bytewise;
    private boolean afterCarriageReturn;
    private long number;

    /**
     * A line that is not blank.
     *
     * @param number from 1, counting blank lines too
     * @param tooLong whether {@code text} is only the start of it
     */
    public record Line(long number, String text, boolean tooLong) {}

    public TextLines(InputStream in) throws IOException {
        PushbackInputStream peekable = new PushbackInputStream(in, 4);
        // Two bytes are enough to recognise UTF-8. Waiting for four would block on a short line from a terminal.
        byte[] start = peekable.readNBytes(2);
        peekable.unread(start);
        Charset charset = ISO_8859_1;
        if (start.length == 2 && (start[0] == 0 || start[1] == 0 || (start[0] & start[1] & 0xFE) == 0xFE)) {
            start = peekable.readNBytes(4);
            peekable.unread(start);
            charset = wideCharset(start);
        }
        this.bytewise = charset.equals(ISO_8859_1);
        this.reader = new BufferedReader(new InputStreamReader(peekable, charset));
    }

    private static Charset wideCharset(byte[] start) {
        if (start.length == 4 && start[0] == 0 && start[1] == 0) {
            return UTF_32BE;
        }
        if (start.length == 4 && start[2] == 0 && start[3] == 0) {
            return UTF_32LE;
        }
        return start[0] == 0 || start[0] == (byte) 0xFE ? UTF_16BE : UTF_16LE;
    }

    /** The next line, or null at the end. */
    @Nullable
    public Line next() throws IOException {
        StringBuilder raw = new StringBuilder();
        while (readLine(raw)) {
            String text = bytewise ? PathBytes.decode(raw.toString().getBytes(ISO_8859_1)) : raw.toString();
            // Files that were joined together have a mark at the start of each part.
            text = !text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK ? text.substring(1) : text;
            boolean tooLong = raw.length() > MAX_LINE_CHARS;
            if (tooLong || !text.isBlank()) {
                return new Line(number, text, tooLong);
            }
        }
        return null;
    }

    /** Whether the next line has begun to arrive. */
    public boolean isReady() throws IOException {
        if (afterCarriageReturn && reader.ready()) {
            reader.mark(1);
            afterCarriageReturn = false;
            if (reader.read() != '\n') {
                reader.reset();
            }
        }
        return reader.ready();
    }

    private boolean readLine(StringBuilder line) throws IOException {
        line.setLength(0);
        int c = reader.read();
        if (c == '\n' && afterCarriageReturn) {
            c = reader.read();
        }
        if (c < 0) {
            return false;
        }
        for (; c >= 0 && c != '\n' && c != '\r'; c = reader.read()) {
            if (line.length() <= MAX_LINE_CHARS) {
                line.append((char) c);
            }
        }
        afterCarriageReturn = c == '\r';
        number++;
        return true;
    }
}
