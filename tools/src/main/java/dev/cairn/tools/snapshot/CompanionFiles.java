package dev.cairn.tools.snapshot;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Suspects;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ErrorReport;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.Syntax;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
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

    /** Names each suspect file, and returns whether there is any. */
    static boolean warnOfSuspects(Snapshot snapshot, Console console) throws IOException {
        AtomicBoolean any = new AtomicBoolean();
        Suspects.forEach(snapshot, entry -> {
            console.complain(PathText.of(snapshot.file()) + ": " + entry.path() + " is suspect; see 'cairn verify'");
            any.set(true);
            return true;
        });
        return any.get();
    }

    static void warnOfIgnored(IOException problem, Console console) {
        console.complain(ErrorReport.describe(problem) + "; going on without it");
    }
}
