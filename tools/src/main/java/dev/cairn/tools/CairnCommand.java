package dev.cairn.tools;

import java.io.IOException;
import java.util.Objects;
import java.util.function.BooleanSupplier;

/** The top command, and the list of all the others. */
final class CairnCommand extends CommandGroup {
    private final BooleanSupplier version = syntax.flag("--version", "Show the version.");

    CairnCommand() {
        super(new Syntax(
                        "cairn",
                        "Record directory trees as snapshots, and answer questions about them.",
                        "Exit status: 0 done, 1 failed, 2 bad usage, 3 done but some entries could not be read.")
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
    int run(Console console) throws IOException {
        if (!version.getAsBoolean()) {
            return printHelp(console);
        }
        String number = CairnCommand.class.getPackage().getImplementationVersion();
        console.out().line("cairn " + Objects.requireNonNullElse(number, "(not packaged)"));
        return Exit.DONE;
    }
}
