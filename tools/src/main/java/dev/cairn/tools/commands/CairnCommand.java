package dev.cairn.tools.commands;

import dev.cairn.tools.cli.CommandGroup;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.files.FilesCommand;
import dev.cairn.tools.idpath.IdPathCommand;
import dev.cairn.tools.objects.ObjectsCommand;
import dev.cairn.tools.snapshot.compare.DiffCommand;
import dev.cairn.tools.snapshot.compare.ToSyncCommand;
import dev.cairn.tools.snapshot.maintain.CheckCommand;
import dev.cairn.tools.snapshot.maintain.FixCommand;
import dev.cairn.tools.snapshot.maintain.IndexCommand;
import dev.cairn.tools.snapshot.query.DuCommand;
import dev.cairn.tools.snapshot.query.DupesCommand;
import dev.cairn.tools.snapshot.query.ExportCommand;
import dev.cairn.tools.snapshot.query.InfoCommand;
import dev.cairn.tools.snapshot.query.ListCommand;
import dev.cairn.tools.snapshot.query.LookupCommand;
import dev.cairn.tools.snapshot.query.ReportCommand;
import dev.cairn.tools.snapshot.query.SearchCommand;
import dev.cairn.tools.snapshot.query.TreeCommand;
import dev.cairn.tools.snapshot.scan.ResumeCommand;
import dev.cairn.tools.snapshot.scan.ScanCommand;
import dev.cairn.tools.snapshot.scan.UpdateCommand;
import dev.cairn.tools.snapshot.scan.VerifyCommand;
import java.io.IOException;
import java.util.Objects;
import java.util.function.BooleanSupplier;

/** The top command, and the list of all the others. */
public final class CairnCommand extends CommandGroup {
    private final BooleanSupplier version = syntax.flag("--version", "Show the version.");

    public CairnCommand() {
        super(new Syntax(
                        "cairn",
                        "Record directory trees as snapshots, and answer questions about them.",
                        "Exit status: 0 done, 1 failed, 2 bad usage, 3 done, but with unreadable, unhashed or suspect files.")
                .examples("cairn scan --hash photos.ajfs ~/Pictures", "cairn list -m photos.ajfs", "cairn help scan"));
        with("scan", ScanCommand::new);
        with("resume", ResumeCommand::new);
        with("update", UpdateCommand::new);
        with("info", InfoCommand::new);
        with("check", CheckCommand::new);
        with("fix", FixCommand::new);
        with("verify", VerifyCommand::new);
        with("list", ListCommand::new);
        with("tree", TreeCommand::new);
        with("du", DuCommand::new);
        with("report", ReportCommand::new);
        with("search", SearchCommand::new);
        with("lookup", LookupCommand::new);
        with("index", IndexCommand::new);
        with("dupes", DupesCommand::new);
        with("diff", DiffCommand::new);
        with("tosync", ToSyncCommand::new);
        with("export", ExportCommand::new);
        with("objects", ObjectsCommand::new);
        with("files", FilesCommand::new);
        with("idpath", IdPathCommand::new);
        with("completion", CompletionCommand::new);
        with("help", HelpCommand::new);
    }

    @Override
    protected int run(Console console) throws IOException {
        if (!version.getAsBoolean()) {
            return printHelp(console);
        }
        String number = CairnCommand.class.getPackage().getImplementationVersion();
        console.out().line("cairn " + Objects.requireNonNullElse(number, "(not packaged)"));
        return ExitStatus.DONE;
    }
}
