package dev.cairn.tools.files;

import dev.cairn.index.files.FileDatabase;
import dev.cairn.index.files.FileDatabaseOption;
import dev.cairn.index.files.ItemId;
import dev.cairn.index.files.ScanPolicy;
import dev.cairn.index.files.ScanReport;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ErrorReport;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Output;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.Units;
import dev.cairn.tools.cli.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;

final class FilesRescanCommand extends Subcommand {
    private final Supplier<List<Path>> root = syntax.operands("ROOT", "1..1", RawArguments::toPath, "The directory.");
    private final Supplier<Optional<ScanPolicy>> policy = syntax.option(
            "--policy",
            "NAME",
            FilesRescanCommand::parsePolicy,
            "For what is new: detect (the default), add, or remove from the disk.");
    private final BooleanSupplier yes = syntax.flag("--yes", "Let --policy remove delete what it lists.");
    private final BooleanSupplier rebuild =
            syntax.flag("--rebuild", "If the log of IDs is damaged, keep what is intact and index the rest anew.");
    private final BooleanSupplier forget =
            syntax.flag("--forget", "Free the indexes of all that has gone, now or earlier, for other items.");

    FilesRescanCommand() {
        super(new Syntax(
                        "rescan",
                        "Show what has come (+) and gone (-) since the index was last saved.",
                        "An item that has moved shows as both, with the same index. What has gone keeps its index,"
                                + " in case it comes back. --policy remove keeps what has moved or come back, and"
                                + " shows it with = in the place of +. A directory without an index is simply indexed.")
                .examples("cairn files rescan notes --policy add"));
    }

    @Override
    protected int run(Console console) throws IOException {
        ScanPolicy chosen = policy.get().orElse(ScanPolicy.DETECT_ONLY);
        if (chosen != ScanPolicy.ADD_NEW && forget.getAsBoolean()) {
            throw new UsageException(
                    "--forget needs --policy add, or items that have only moved would lose their indexes");
        }
        console.out().goOnWithoutReader();
        try (OpenedDatabase opened = open(chosen, console)) {
            // A rebuild is part of the opening, so the scan after it reports nothing of it.
            if (rebuild.getAsBoolean() && opened.db().logWasDamagedAtOpen()) {
                console.complain("the log of IDs is damaged, so some items may get new indexes;"
                        + " 'cairn files list --lost' shows the indexes that a rebuild has retired");
            }
            return chosen == ScanPolicy.REMOVE_NEW ? remove(opened, console) : rescan(opened, chosen, console);
        }
    }

    private OpenedDatabase open(ScanPolicy chosen, Console console) throws IOException {
        Path directory = root.get().getFirst();
        FileDatabaseOption[] options = rebuild.getAsBoolean()
                ? new FileDatabaseOption[] {FileDatabaseOption.WITHOUT_SCAN, FileDatabaseOption.REBUILD_IF_DAMAGED}
                : new FileDatabaseOption[] {FileDatabaseOption.WITHOUT_SCAN};
        boolean onlyLists = chosen == ScanPolicy.REMOVE_NEW && !yes.getAsBoolean();
        return chosen == ScanPolicy.DETECT_ONLY && !rebuild.getAsBoolean()
                ? OpenedDatabase.forWritingIfPossible(directory, console, options)
                : OpenedDatabase.open(directory, onlyLists, console, options);
    }

    private int rescan(OpenedDatabase opened, ScanPolicy chosen, Console console) throws IOException {
        ScanReport report = opened.db().scanForChanges(ItemId.databaseId(), chosen, true);
        print(report, _ -> true, console.out());
        int status = opened.reportProblems(report.unreadable());
        console.note(summary(report.added().size(), report));
        if (forget.getAsBoolean() && status != ExitStatus.DONE) {
            console.complain("nothing was forgotten, because it may be in a directory that could not be listed");
        } else if (forget.getAsBoolean()) {
            console.note("forgot " + Units.count(opened.db().forgetLostItems(), "lost item", "lost items"));
        }
        return status;
    }

    private int remove(OpenedDatabase opened, Console console) throws IOException {
        FileDatabase db = opened.db();
        ScanReport report = db.scanForChanges(ItemId.databaseId(), ScanPolicy.DETECT_ONLY, true);
        List<ScanReport.Change> found = yes.getAsBoolean()
                ? db.indexAllButStrangers(ItemId.databaseId(), true)
                : db.findStrangers(ItemId.databaseId(), true);
        Set<Path> strangers = found.stream().map(ScanReport.Change::path).collect(Collectors.toSet());
        Predicate<ScanReport.Change> isDoomed = change -> strangers.contains(change.path());
        List<ScanReport.Change> doomed =
                report.added().stream().filter(isDoomed).toList();
        print(report, isDoomed, console.out());
        int status = opened.reportProblems(report.unreadable());
        if (!doomed.isEmpty() && !yes.getAsBoolean()) {
            console.complain("would delete " + newItems(doomed.size()) + "; --yes does it");
            return ExitStatus.FAILED;
        }
        int failures = deleteListed(db.locateAbsolute(ItemId.databaseId()), doomed, console);
        if (failures > 0) {
            console.complain("deleted " + (doomed.size() - failures) + " of " + newItems(doomed.size())
                    + ": all that is listed with + and not named above");
            return ExitStatus.FAILED;
        }
        console.note((doomed.isEmpty() ? "" : "deleted ") + summary(doomed.size(), report));
        return status;
    }

    private static String summary(int newCount, ScanReport report) {
        return newItems(newCount) + ", " + report.removed().size() + " gone, " + report.unchangedCount() + " unchanged";
    }

    private static String newItems(int count) {
        return Units.count(count, "new item", "new items");
    }

    /**
     * Deletes only the listed paths, children first, since a recursive deletion would also remove files that arrived
     * after the listing. Each path that cannot be deleted is named, and the others are still tried. Returns how many
     * failed.
     */
    private static int deleteListed(Path root, List<ScanReport.Change> listed, Console console) {
        int failures = 0;
        for (ScanReport.Change change : listed.reversed()) {
            try {
                Files.deleteIfExists(root.resolve(change.path()));
            } catch (IOException failure) {
                console.complain(PathText.of(change.path()) + ": not deleted: " + ErrorReport.reason(failure));
                failures++;
            }
        }
        return failures;
    }

    private static void print(ScanReport report, Predicate<ScanReport.Change> isNew, Output out) throws IOException {
        for (ScanReport.Change change : report.removed()) {
            FilesCommand.printItem(change.id(), change.path(), out.text("-\t")).line();
        }
        for (ScanReport.Change change : report.added()) {
            out.text(isNew.test(change) ? "+\t" : "=\t");
            FilesCommand.printItem(change.id(), change.path(), out).line();
        }
        out.flush();
    }

    private static ScanPolicy parsePolicy(String name) {
        return switch (name) {
            case "detect" -> ScanPolicy.DETECT_ONLY;
            case "add" -> ScanPolicy.ADD_NEW;
            case "remove" -> ScanPolicy.REMOVE_NEW;
            default -> throw new IllegalArgumentException("'" + name + "' is not detect, add or remove");
        };
    }
}
