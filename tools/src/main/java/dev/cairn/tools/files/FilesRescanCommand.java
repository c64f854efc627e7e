package dev.cairn.tools.files;

import dev.cairn.index.files.FileDatabase;
import dev.cairn.index.files.FileDatabaseOption;
import dev.cairn.index.files.ItemId;
import dev.cairn.index.files.ScanPolicy;
import dev.cairn.index.files.ScanReport;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Output;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.Units;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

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

    FilesRescanCommand() {
        super(new Syntax(
                        "rescan",
                        "Show what has come (+) and gone (-) since the index was last saved.",
                        "What has gone always leaves the index. A directory that has none yet is simply indexed.")
                .examples("cairn files rescan notes --policy add"));
    }

    @Override
    protected int run(Console console) throws IOException {
        ScanPolicy chosen = policy.get().orElse(ScanPolicy.DETECT_ONLY);
        FileDatabaseOption repair =
                rebuild.getAsBoolean() ? FileDatabaseOption.REBUILD_IF_DAMAGED : FileDatabaseOption.WITHOUT_SCAN;
        try (FileDatabase db = FilesCommand.open(root.get().getFirst(), FileDatabaseOption.WITHOUT_SCAN, repair)) {
            boolean removing = chosen == ScanPolicy.REMOVE_NEW;
            ScanReport report =
                    db.scanForChanges(ItemId.databaseId(), removing ? ScanPolicy.DETECT_ONLY : chosen, true);
            print("-", report.removed(), console.out());
            print("+", report.added(), console.out());
            console.out().flush();
            int status = FilesCommand.reportUnreadable(report.unreadable(), console);
            String added = Units.count(report.added().size(), "new item", "new items");
            if (removing && !report.added().isEmpty()) {
                if (!yes.getAsBoolean()) {
                    console.complain("would delete " + added + "; --yes does it");
                    return ExitStatus.FAILED;
                }
                deleteListed(db.locateAbsolute(ItemId.databaseId()), report.added());
            }
            console.note((removing ? "deleted " : "") + added + ", "
                    + report.removed().size() + " gone, " + report.unchangedCount() + " unchanged");
            return status;
        }
    }

    /**
     * Deletes only the listed paths, children first. A recursive delete would also remove files that arrived after the
     * listing.
     */
    private static void deleteListed(Path root, List<ScanReport.Change> listed) throws IOException {
        for (ScanReport.Change change : listed.reversed()) {
            Files.deleteIfExists(root.resolve(change.path()));
        }
    }

    private static void print(String sign, List<ScanReport.Change> changes, Output out) throws IOException {
        for (ScanReport.Change change : changes) {
            FilesCommand.printItem(change.id(), change.path(), out.text(sign + "\t"));
        }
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
