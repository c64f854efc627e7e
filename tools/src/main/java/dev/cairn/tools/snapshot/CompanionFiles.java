package dev.cairn.tools.snapshot;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Suspects;
import dev.cairn.dbfile.query.Unseen;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ErrorReport;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.Units;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/** What the commands say about a snapshot's companion file. */
public final class CompanionFiles {
    private CompanionFiles() {}

    public static BooleanSupplier declareNoMeta(Syntax syntax) {
        return syntax.flag("--no-meta", "Write no companion file DB.meta, and delete one that is there.");
    }

    /** Warns if the companion is ignored. Returns whether the answer is in doubt, as it is if the snapshot had one. */
    public static boolean warnIfIgnored(Snapshot snapshot, Console console) {
        String consequence = Suspects.mayBeHidden(snapshot) ? ", so suspect files cannot be told from sound ones" : "";
        snapshot.companionProblem().ifPresent(problem -> console.complain(describeIgnored(problem) + consequence));
        return snapshot.hasLostCompanion();
    }

    /** Names each suspect file, and returns whether there is any. */
    public static boolean warnOfSuspects(Snapshot snapshot, Console console) throws IOException {
        AtomicBoolean any = new AtomicBoolean();
        Suspects.forEach(snapshot, entry -> {
            console.complain(PathText.of(snapshot.file()) + ": " + entry.path() + " is suspect; see 'cairn verify'");
            any.set(true);
            return true;
        });
        return any.get();
    }

    /** Tells of the disks and files that the last update carried over unseen, and returns whether there are any. */
    public static boolean warnOfUnseen(Snapshot snapshot, Console console) throws IOException {
        String lastUpdate = PathText.of(snapshot.file()) + ": the last update ";
        List<BytePath> disks = Unseen.mountPoints(snapshot);
        for (BytePath mount : disks) {
            console.complain(lastUpdate + "could not see " + mount + "; the copies listed there may be gone");
        }
        long kept = disks.isEmpty() ? Unseen.countFiles(snapshot) : 0;
        if (kept > 0) {
            console.complain(
                    lastUpdate + "could not see " + Units.count(kept, "file", "files") + ", which may be gone");
        }
        long unread = Suspects.countUnconfirmed(snapshot);
        if (unread > 0) {
            console.complain(lastUpdate + "could not read " + Units.count(unread, "file", "files")
                    + ", whose content may have changed; see 'cairn verify'");
        }
        return !disks.isEmpty() || kept > 0 || unread > 0;
    }

    public static void warnOfIgnored(IOException problem, Console console) {
        console.complain(describeIgnored(problem));
    }

    private static String describeIgnored(IOException problem) {
        return ErrorReport.describe(problem) + "; going on without it";
    }
}
