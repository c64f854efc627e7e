package dev.cairn.tools.snapshot.compare;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.export.EntryPrinter;
import dev.cairn.dbfile.query.Suspects;
import dev.cairn.dbfile.query.Unsynced;
import dev.cairn.dbfile.query.Visitor;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.snapshot.CompanionFiles;
import dev.cairn.tools.snapshot.DigestChecks;
import dev.cairn.tools.snapshot.PathOptions;
import dev.cairn.tools.snapshot.SnapshotArguments;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

public final class ToSyncCommand extends Subcommand {
    private final Supplier<List<Path>> operands = syntax.operands(
            "[LEFT] RIGHT",
            "1..2",
            RawArguments::toPath,
            "The source (default: ./db.ajfs) and the backup, each a snapshot or a directory.");
    private final BooleanSupplier byContent =
            syntax.flag("-s --hash", "Go by digest alone, wherever on the right a file may be.");
    private final PathOptions paths = new PathOptions(syntax);

    public ToSyncCommand() {
        super(new Syntax("tosync", "Print the files on the left that the right lacks, or holds with other content.")
                .examples(
                        "cairn tosync laptop.ajfs backup.ajfs", "cairn tosync --hash --full -0 card.ajfs photos.ajfs"));
    }

    @Override
    protected int run(Console console) throws IOException {
        List<Path> sides = operands.get();
        Path left = sides.size() == 2 ? sides.getFirst() : SnapshotArguments.defaultFile();
        return ComparisonInputs.compare(
                left,
                sides.getLast(),
                byContent.getAsBoolean()
                        ? ComparisonInputs.Digests.ALWAYS
                        : ComparisonInputs.Digests.IF_THE_OTHER_SIDE_HAS_THEM,
                ComparisonInputs.Scope.EVERYTHING,
                console,
                (source, backup, _) -> list(source, backup, console));
    }

    private int list(Snapshot source, Snapshot backup, Console console) throws IOException {
        EntryPrinter printer = paths.printer(source, EntryPrinter.Columns.PATH, console.out());
        RespellingWarning respellings = new RespellingWarning();
        Visitor<EntryCursor> print = entry -> {
            if (!byContent.getAsBoolean()) {
                respellings.consider(entry.path());
            }
            printer.print(entry);
            return true;
        };
        Visitor<EntryCursor> withheld = entry -> {
            // Known suspects are all named at the end.
            if (Suspects.mayBeHidden(source)) {
                console.complain(
                        entry.path() + ": is not listed, since it may be damaged: its backup has the same time");
            }
            return true;
        };
        long inDoubt = byContent.getAsBoolean()
                ? Unsynced.byContent(source, backup, print, withheld)
                : Unsynced.byPath(source, backup, print, withheld);
        printer.flush();
        respellings.print(source, backup, console);
        if (source.hashAlgorithm().isEmpty() || backup.hashAlgorithm().isEmpty()) {
            console.complain("a side has no digests, so only paths and sizes were compared");
        }
        if (inDoubt > 0) {
            DigestChecks.warnOfUndecided(inDoubt, source, backup, console);
        }
        boolean anySuspect = CompanionFiles.warnOfSuspects(source, console);
        CompanionFiles.warnOfUnseen(source, console);
        boolean backupIsInDoubt = CompanionFiles.warnOfUnseen(backup, console);
        boolean lost = source.hasLostCompanion() || backup.hasLostCompanion();
        return inDoubt > 0 || anySuspect || backupIsInDoubt || lost ? ExitStatus.INCOMPLETE : ExitStatus.DONE;
    }
}
