package dev.cairn.tools.objects;

import dev.cairn.dbfile.BytePath;
import dev.cairn.index.objects.AuditFinding;
import dev.cairn.tools.cli.Output;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Prints a line on stdout for each finding of an audit, and counts them. */
final class FindingPrinter implements Consumer<AuditFinding> {
    private final Output out;
    private long damagedCount;
    private long orphanCount;

    FindingPrinter(Output out) {
        this.out = out;
    }

    long damagedCount() {
        return damagedCount;
    }

    long orphanCount() {
        return orphanCount;
    }

    @Override
    public void accept(AuditFinding finding) {
        if (finding.kind() == AuditFinding.Kind.ORPHANED) {
            orphanCount++;
        } else {
            damagedCount++;
        }
        Path file = finding.path();
        switch (finding.kind()) {
            case CORRUPT -> print("corrupt", file, "");
            case MISSING -> print("missing", file, "");
            case ORPHANED -> print("orphaned", file, "");
            case UNREADABLE -> print("unreadable", file, "");
            // A content file has its key in its name, and a segment of the log does not.
            case DAMAGED_RECORD ->
                print("corrupt", file, " (the record of " + finding.key().orElseThrow() + ")");
        }
    }

    void print(String label, Path file, String suffix) {
        try {
            out.text(label + ": ").path(BytePath.of(file)).line(suffix);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
