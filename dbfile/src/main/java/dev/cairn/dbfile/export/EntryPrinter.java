package dev.cairn.dbfile.export;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.internal.print.TextOutput;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Prints entries a line each, as {@code cairn list} does, without allocating. It buffers, so {@link #flush} it at the
 * end; the stream stays the caller's to close. For one thread.
 *
 * {@snippet :
 * EntryPrinter printer = new EntryPrinter(out, EntryPrinter.Columns.PATH);
 * for (EntryCursor entry = snapshot.children(BytePath.ROOT); entry.next(); ) {
 *     printer.print(entry);
 * }
 * printer.flush();
 * }
 */
public final class EntryPrinter implements Flushable {
    private final OutputStream stream;
    private final TextOutput out = TextOutput.forStream();
    private final Columns columns;
    private PathResolver paths = new PathResolver(BytePath.ROOT);
    private PathStyle style = PathStyle.RAW;
    private byte[] label = {};
    private char terminator = '\n';

    /** What a line shows. Beside other columns a path is always {@linkplain PathStyle#QUOTED quoted}. */
    public enum Columns {
        /** The path alone. */
        PATH,
        /** <code>digest, "path"</code> */
        DIGEST_AND_PATH,
        /** <code>{id}, size, "path", mode, time</code> */
        DETAILS,
        /** <code>{id}, digest, size, "path", mode, time</code> */
        DETAILS_AND_DIGEST
    }

    /** A printer that shows raw, relative paths and ends each line with a newline, until it is told otherwise. */
    public EntryPrinter(OutputStream stream, Columns columns) {
        this.stream = stream;
        this.columns = columns;
    }

    /** Shows paths under a directory, usually the snapshot's root. */
    public EntryPrinter under(BytePath base) {
        paths = new PathResolver(base);
        return this;
    }

    /** Sets the style of paths under {@link Columns#PATH}. With other columns they are always quoted. */
    public EntryPrinter style(PathStyle style) {
        this.style = style;
        return this;
    }

    /** Begins each line with the path of a snapshot, in the style, and a colon and a space. */
    public EntryPrinter labelled(BytePath snapshotFile) {
        label = snapshotFile.toBytes();
        return this;
    }

    /** Whether to end lines with NUL, for {@code xargs -0}. */
    public EntryPrinter nulTerminated(boolean nulTerminated) {
        terminator = nulTerminated ? '\0' : '\n';
        return this;
    }

    /**
     * Prints the entry that the cursor is on. A digest that it lacks is left blank.
     *
     * @throws IllegalStateException if the cursor is not on an entry
     */
    public void print(EntryCursor entry) throws IOException {
        if (label.length > 0) {
            style.put(out, label, label.length);
            out.ascii(": ");
        }
        switch (columns) {
            case PATH -> putPath(entry, style);
            case DIGEST_AND_PATH -> {
                out.digest(entry).ascii(", ");
                putPath(entry, PathStyle.QUOTED);
            }
            case DETAILS, DETAILS_AND_DIGEST -> putDetails(entry);
        }
        out.put(terminator).endRecord(stream);
    }

    private void putDetails(EntryCursor entry) throws IOException {
        out.put('{').id(entry).ascii("}, ");
        if (columns == Columns.DETAILS_AND_DIGEST) {
            out.digest(entry).ascii(", ");
        }
        out.decimal(entry.sizeBytes()).ascii(", ");
        putPath(entry, PathStyle.QUOTED);
        out.ascii(", ").mode(entry).ascii(", ").modified(entry);
    }

    private void putPath(EntryCursor entry, PathStyle pathStyle) throws IOException {
        if (pathStyle == PathStyle.RAW && paths.isRelative()) {
            out.path(entry);
        } else {
            TextOutput path = paths.of(entry);
            pathStyle.put(out, path.array(), path.size());
        }
    }

    @Override
    public void flush() throws IOException {
        out.drainTo(stream);
        stream.flush();
    }
}
