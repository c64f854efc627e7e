package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.ErrorReportConfiguration;
import com.fasterxml.jackson.core.io.ContentReference;
import com.fasterxml.jackson.core.io.IOContext;
import com.fasterxml.jackson.core.json.ByteSourceJsonBootstrapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;

/**
 * Turns a file's bytes into text. Jackson tells the encoding, but the JDK decodes, because Jackson would replace
 * malformed UTF-16 in silence, and would count the columns of UTF-8 in bytes.
 */
final class JsonText {
    private JsonText() {}

    static CharBuffer decode(byte[] bytes) throws IOException {
        IOContext context =
                new IOContext(null, null, ErrorReportConfiguration.defaults(), null, ContentReference.unknown(), false);
        Charset encoding = Charset.forName(new ByteSourceJsonBootstrapper(context, bytes, 0, bytes.length)
                .detectEncoding()
                .getJavaName());
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer text = CharBuffer.allocate(bytes.length);
        boolean isMalformed = encoding.newDecoder().decode(in, text, true).isError();
        if (text.flip().hasRemaining() && text.charAt(0) == '\uFEFF') {
            text.position(1);
        }
        if (isMalformed) {
            String before = text.toString();
            int line = 1 + (int) before.chars().filter(c -> c == '\n').count();
            throw new IOException("line %d, column %d: the byte 0x%02X is not %s; save the file as UTF-8"
                    .formatted(line, before.length() - before.lastIndexOf('\n'), in.get(), encoding));
        }
        return text;
    }
}
