package dev.cairn.tools.cli;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.export.PathStyle;
import dev.cairn.dbfile.internal.text.TextLines;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.agrona.UnsafeApi;

/** The standard streams. Results go to {@link #out}; everything else goes to stderr, a line at a time. */
public final class Console {
    private static final int STDOUT = 1;
    private static final String ERASE_LINE = "\r\033[K";

    private final InputStream in;
    private final Output out;
    private final PrintStream err;
    private final StreamKind errKind;
    private boolean statusShown;

    public Console(InputStream in, Output out, PrintStream err, StreamKind errKind) {
        this.in = in;
        this.out = out;
        this.err = err;
        this.errKind = errKind;
    }

    public static Console system() {
        // The launcher points descriptor 1 at stderr, to keep the JVM's messages out of the results.
        int results = Integer.getInteger("cairn.stdout", STDOUT);
        Output out = new Output(open(results).getChannel(), StreamKind.of(results));
        PrintStream err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8);
        return new Console(System.in, out, err, StreamKind.of(2));
    }

    /** Opening {@code /dev/fd/N} would not do: it fails for a socket, and gives a file a position of its own. */
    private static FileOutputStream open(int descriptor) {
        if (descriptor == STDOUT) {
            return new FileOutputStream(FileDescriptor.out);
        }
        // Reflection would generate classes for this one write, which costs every command several milliseconds.
        FileDescriptor inherited = new FileDescriptor();
        UnsafeApi.putInt(inherited, UnsafeApi.objectFieldOffset(FileDescriptor.class, "fd"), descriptor);
        return new FileOutputStream(inherited);
    }

    public InputStream in() {
        return in;
    }

    public Output out() {
        return out;
    }

    public boolean isErrTerminal() {
        return errKind == StreamKind.TERMINAL;
    }

    /** Asks on stderr, and reads the answer from stdin. */
    public boolean confirm(String question) throws IOException {
        note(question + " Type 'yes' to go on.");
        TextLines.Line answer = new TextLines(in).next();
        return answer != null && answer.text().strip().equalsIgnoreCase("yes");
    }

    public void complain(String message) {
        note("cairn: " + message);
    }

    /** Prints one line on stderr. It is escaped even when that is not a terminal, so no file name can split it. */
    public synchronized void note(String message) {
        clearStatus();
        err.print(escape(message) + "\n");
    }

    /** Shows progress as a line, or on a terminal as one row that the next message overwrites. */
    public synchronized void status(String message) {
        statusShown = isErrTerminal();
        String text = escape(message);
        // The width is asked for each time, because the window may have been resized.
        err.print(statusShown ? ERASE_LINE + StatusLine.fit(text, TerminalWidth.columns()) : text + "\n");
    }

    public synchronized void clearStatus() {
        if (statusShown) {
            err.print(ERASE_LINE);
            statusShown = false;
        }
    }

    public static String escape(String text) {
        return new String(PathStyle.ESCAPED.format(BytePath.of(text)), StandardCharsets.UTF_8);
    }
}
