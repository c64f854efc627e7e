package dev.cairn.tools.snapshot.maintain;

import dev.cairn.dbfile.BytePath;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.Units;
import dev.cairn.tools.snapshot.CompanionFiles;
import dev.cairn.tools.snapshot.MappedSnapshots;
import dev.cairn.tools.snapshot.SnapshotArguments;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Supplier;

public final class CheckCommand extends Subcommand {
    private final Supplier<Path> operand = SnapshotArguments.operand(syntax);

    public CheckCommand() {
        super(new Syntax(
                        "check",
                        "Check a snapshot file for damage.",
                        "It verifies the checksum, every offset, mark and count, each ID against its path, and with a companion file, that and each digest.")
                .examples("cairn check photos.ajfs"));
    }

    @Override
    protected int run(Console console) throws IOException {
        Path file = operand.get();
        return MappedSnapshots.read(file, snapshot -> {
            snapshot.check();
            boolean lost = CompanionFiles.warnIfIgnored(snapshot, console);
            CompanionFiles.warnOfSuspects(snapshot, console);
            String entries = Units.count(snapshot.entryCount(), "entry", "entries");
            String verdict = lost ? "only partly checked, without its companion" : "OK";
            console.out().path(BytePath.of(file)).line(": " + verdict + ", " + entries);
            return lost ? ExitStatus.INCOMPLETE : ExitStatus.DONE;
        });
    }
}
