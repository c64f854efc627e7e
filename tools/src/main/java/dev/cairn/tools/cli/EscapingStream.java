package dev.cairn.tools.cli;

import dev.cairn.dbfile.BytePath;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Escapes text of any origin for a terminal, keeping only its tabs and newlines as they are. */
final class EscapingStream extends OutputStream {
    private final Output terminal;
    private final ByteArrayOutputStream unescaped = new ByteArrayOutputStream();

    EscapingStream(Output terminal) {
        this.terminal = terminal;
    }

    @Override
    public void write(int b) throws IOException {
        if (b == '\n' || b == '\t') {
            writeEscaped();
            terminal.write(b);
        } else {
            unescaped.write(b);
            // A long line goes in parts, so that it cannot fill the heap. A cut after ASCII splits no character.
            if (unescaped.size() > 8192 && (b & 0x80) == 0) {
                writeEscaped();
            }
        }
    }

    @Override
    public void flush() throws IOException {
        writeEscaped();
        terminal.flush();
    }

    private void writeEscaped() throws IOException {
        terminal.path(BytePath.of(unescaped.toByteArray()));
        unescaped.reset();
    }
}
