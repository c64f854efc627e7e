package dev.cairn.tools.snapshot.maintain;

import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.Units;
import dev.cairn.tools.snapshot.MappedSnapshots;
import dev.cairn.tools.snapshot.SnapshotArguments;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Supplier;

public final class IndexCommand extends Subcommand {
    private final Supplier<Path> operand = SnapshotArguments.operand(syntax);

    public IndexCommand() {
        super(new Syntax(
                        "index",
                        "Write the index, DB.idx, which makes lookups and most searches immediate.",
                        "It is only a cache. Scan, update and resume renew it, and from a million hashed entries on write it unasked.")
                .examples("cairn index photos.ajfs"));
    }

    @Override
    protected int run(Console console) throws IOException {
        return MappedSnapshots.read(operand.get(), snapshot -> {
            snapshot.writeIndex();
            String entries = Units.count(snapshot.entryCount(), "entry", "entries");
            console.note(PathText.of(snapshot.file()) + ": indexed " + entries);
            return ExitStatus.DONE;
        });
    }
}
