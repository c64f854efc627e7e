package dev.cairn.dbfile.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.ErrorReportConfiguration;
import com.fasterxml.jackson.core.JsonEncoding;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.io.ContentReference;
import com.fasterxml.jackson.core.io.IOContext;
import com.fasterxml.jackson.core.json.ByteSourceJsonBootstrapper;
import com.fasterxml.jackson.core.util.BufferRecycler;
import dev.cairn.core.internal.tree.PathBytes;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * Reads lines as people save them: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, ended by LF, CRLF or CR.
 * Blank lines are passed over. Bytes that are not UTF-8 are kept, as {@link PathBytes#decode} keeps them.
 */
public final class TextLines {
    public static final int MAX_LINE_CHARS = 64 * 1024;

    private static final int SAMPLE_BYTES = 4;
    private static final char BYTE_ORDER_MARK = '\uFEFF';

    private final BufferedReader reader;
    private final boolean bytewise;
    private boolean afterCarriageReturn;
    private long number;

    /** A line that is not blank. Numbers start at 1 and count blank lines. One that is too long is cut short. */
    public record Line(long number, String text, boolean tooLong) {}

    public TextLines(InputStream in) throws IOException {
        InputStream peekable = new BufferedInputStream(in);
        byte[] sample = " ".repeat(SAMPLE_BYTES).getBytes(ISO_8859_1);
        peekable.mark(SAMPLE_BYTES);
        // Only wide text needs the whole sample. Waiting for it would leave a short line from a terminal unanswered.
        peekable.readNBytes(sample, 0, 2);
        if (sample[0] == 0 || sample[1] == 0 || sample[1] == (byte) 0xFE) {
            peekable.readNBytes(sample, 2, SAMPLE_BYTES - 2);
        }
        peekable.reset();
        JsonEncoding encoding = encodingOf(sample);
        this.bytewise = encoding == JsonEncoding.UTF8;
        Charset charset = bytewise ? ISO_8859_1 : Charset.forName(encoding.getJavaName());
        this.reader = new BufferedReader(new InputStreamReader(peekable, charset));
    }

    /** Jackson's rule, by the mark or else the zeros in the first character, suits text that starts in Latin-1. */
    private static JsonEncoding encodingOf(byte[] sample) throws IOException {
        try (IOContext context = new IOContext(
                StreamReadConstraints.defaults(),
                StreamWriteConstraints.defaults(),
                ErrorReportConfiguration.defaults(),
                new BufferRecycler(),
                ContentReference.unknown(),
                false)) {
            return new ByteSourceJsonBootstrapper(context, sample, 0, sample.length).detectEncoding();
        } catch (CharConversionException noKnownByteOrder) {
            return JsonEncoding.UTF8;
        }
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
