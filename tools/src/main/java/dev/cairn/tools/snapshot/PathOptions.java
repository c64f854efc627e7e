package dev.cairn.tools.snapshot;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.export.EntryPrinter;
import dev.cairn.tools.cli.Output;
import dev.cairn.tools.cli.Syntax;
import java.util.function.BooleanSupplier;

/** The flags of every command that prints a list of paths. */
public final class PathOptions {
    private final BooleanSupplier full;
    private final BooleanSupplier nulTerminated;

    public PathOptions(Syntax syntax) {
        full = syntax.flag("-f --full", "Print absolute paths.");
        nulTerminated = syntax.flag("-0 --null", "End each line with NUL, for xargs -0.");
    }

    /** The directory to put before a snapshot's paths. */
    public BytePath base(Snapshot snapshot) {
        return full.getAsBoolean() ? snapshot.origin().root() : BytePath.ROOT;
    }

    public EntryPrinter printer(Snapshot snapshot, EntryPrinter.Columns columns, Output out) {
        return new EntryPrinter(out, columns)
                .under(base(snapshot))
                .style(out.pathStyle())
                .nulTerminated(nulTerminated.getAsBoolean());
    }
}
