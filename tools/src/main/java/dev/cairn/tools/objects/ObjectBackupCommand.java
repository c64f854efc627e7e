package dev.cairn.tools.objects;

import dev.cairn.index.objects.BackupResult;
import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.IndexDbOptions;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.Units;
import java.io.IOException;
import java.nio.file.Path;

final class ObjectBackupCommand extends Subcommand {
    private final StorePair stores =
            new StorePair(syntax, "DIR", "TO", "The store, and a directory that is empty or does not exist.");

    ObjectBackupCommand() {
        super(new Syntax(
                        "backup",
                        "Copy a store as it is at one moment, also while it is in use. Content is hard-linked if it can be.",
                        "The backup is a store. A damaged object is listed, is damaged there too, and makes the exit 3.")
                .examples("cairn objects backup store /backups/monday"));
    }

    @Override
    protected int run(Console console) throws IOException {
        Path to = stores.to();
        BackupResult result = IndexDb.backup(IndexDbOptions.in(stores.from()), to, new FindingPrinter(console.out()));
        console.out().flush();
        console.note(PathText.of(to) + ": " + Units.count(result.itemCount(), "item", "items") + "; "
                + Units.count(result.linkedFileCount(), "file", "files") + " linked, " + result.copiedFileCount()
                + " copied; " + result.damagedKeyCount() + " corrupt or missing");
        return result.damagedKeyCount() > 0 ? ExitStatus.INCOMPLETE : ExitStatus.DONE;
    }

    /** A closed pipe ends the backup, which could no longer list the damaged objects. */
    @Override
    protected int statusOnClosedPipe() {
        return ExitStatus.FAILED;
    }
}
