package dev.cairn.dbfile.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.internal.text.TextLines.Line;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextLinesTest {

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsEveryEncodingAndLineEnd(Charset charset) throws IOException {
        for (String mark : List.of("", "\uFEFF")) {
            for (String end : List.of("\n", "\r\n", "\r")) {
                String text = mark + String.join(end, "café", "", " \t", "😀 ");
                assertThat(read(text.getBytes(charset)))
                        .containsExactly(new Line(1, "café", false), new Line(4, "😀 ", false));
            }
        }
    }

    @Test
    void marksAnEndlessLineAndGoesOn() throws IOException {
        List<Line> lines = read(("x".repeat(1 << 20) + "\ny").getBytes(UTF_8));
        assertThat(lines).extracting(Line::tooLong).containsExactly(true, false);
        assertThat(read(new byte[0])).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsTheShortestFiles(Charset charset) throws IOException {
        assertThat(read("\uFEFF".getBytes(charset))).isEmpty();
        assertThat(read("1".getBytes(charset))).containsExactly(new Line(1, "1", false));
    }

    @Test
    void givesAShortFirstLineBeforeMoreHasArrived() throws IOException {
        try (PipedOutputStream typed = new PipedOutputStream();
                PipedInputStream terminal = new PipedInputStream(typed)) {
            typed.write("1\n".getBytes(UTF_8));
            assertThat(new TextLines(terminal).next()).isEqualTo(new Line(1, "1", false));
        }
    }

    @Test
    void takesZerosInNoKnownByteOrderForUtf8() throws IOException {
        // An icon and a TrueType font begin like this.
        for (String start : List.of("\0\0\1\0", "\0\1\0\0")) {
            assertThat(read((start + "\nx").getBytes(UTF_8)))
                    .containsExactly(new Line(1, start, false), new Line(2, "x", false));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void findsTheEncodingOfTextThatArrivesAByteAtATime(Charset charset) throws IOException {
        for (String mark : List.of("", "\uFEFF")) {
            List<InputStream> pieces = new ArrayList<>();
            for (byte b : (mark + "café\n").getBytes(charset)) {
                pieces.add(new ByteArrayInputStream(new byte[] {b}));
            }
            assertThat(new TextLines(new SequenceInputStream(Collections.enumeration(pieces))).next())
                    .isEqualTo(new Line(1, "café", false));
        }
    }

    private static List<Line> read(byte[] bytes) throws IOException {
        TextLines reader = new TextLines(new ByteArrayInputStream(bytes));
        List<Line> lines = new ArrayList<>();
        for (Line line = reader.next(); line != null; line = reader.next()) {
            lines.add(line);
        }
        return lines;
    }
}
