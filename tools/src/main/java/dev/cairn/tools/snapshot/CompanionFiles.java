package dev.cairn.tools.snapshot;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ErrorReport;
import dev.cairn.tools.cli.Syntax;
import java.io.IOException;
import java.util.function.BooleanSupplier;

/** What the commands say about a snapshot's companion file. */
final class CompanionFiles {
    private CompanionFiles() {}

    static BooleanSupplier declareNoMeta(Syntax syntax) {
        return syntax.flag("--no-meta", "Write no companion file DB.meta, and delete one that is there.");
    }

    /** For each command whose answer the companion would have changed. */
    static void warnIfIgnored(Snapshot snapshot, Console console) {
        snapshot.companionProblem().ifPresent(problem -> warnOfIgnored(problem, console));
    }

    static void warnOfIgnored(IOException problem, Console console) {
        console.complain(ErrorReport.describe(problem) + "; going on without it");
    }
}
