package dev.cairn.tools.snapshot.query;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.export.EntryPrinter;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.snapshot.MappedSnapshots;
import dev.cairn.tools.snapshot.SnapshotArguments;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;

public final class LookupCommand extends Subcommand {
    private final Supplier<List<String>> operands = syntax.operands(
            "DB PATH...", "2..*", text -> text, "The snapshot, and paths in it: relative to its root, or absolute.");

    public LookupCommand() {
        super(new Syntax(
                        "lookup",
                        "Print the details of given paths.",
                        "With an index beside the snapshot it reads nothing else. It exits 1 if a path is absent.")
                .examples("cairn lookup photos.ajfs 2024/beach.jpg"));
    }

    @Override
    protected int run(Console console) throws IOException {
        List<String> words = operands.get();
        return MappedSnapshots.read(
                RawArguments.toPath(words.getFirst()),
                snapshot -> lookUp(snapshot, words.subList(1, words.size()), console));
    }

    private static int lookUp(Snapshot snapshot, List<String> paths, Console console) throws IOException {
        EntryPrinter printer = new EntryPrinter(console.out(), EntryPrinter.Columns.DETAILS);
        EntryCursor cursor = snapshot.cursor();
        int status = ExitStatus.DONE;
        for (String path : paths) {
            if (cursor.find(SnapshotArguments.storedPath(snapshot, path))) {
                printer.print(cursor);
            } else {
                printer.flush();
                console.complain(path + ": not in " + PathText.of(snapshot.file()));
                status = ExitStatus.FAILED;
            }
        }
        printer.flush();
        return status;
    }
}
