package dev.cairn.tools;

import dev.cairn.dbfile.BytePath;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Supplier;

final class CheckCommand extends Subcommand {
    private final Supplier<Path> operand = Snapshots.operand(syntax);

    CheckCommand() {
        super(new Syntax(
                        "check",
                        "Check a snapshot file for damage.",
                        "It verifies the checksum, every offset, mark and count, and each ID against its path.")
                .examples("cairn check photos.ajfs"));
    }

    @Override
    int run(Console console) throws IOException {
        Path file = operand.get();
        return Snapshots.read(file, snapshot -> {
            snapshot.check();
            String entries = Units.count(snapshot.entryCount(), "entry", "entries");
            console.out().path(BytePath.of(file)).line(": OK, " + entries);
            return Exit.DONE;
        });
    }
}
