package dev.cairn.tools;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Supplier;

final class IndexCommand extends Subcommand {
    private final Supplier<Path> operand = Snapshots.operand(syntax);

    IndexCommand() {
        super(new Syntax(
                        "index",
                        "Write the ID index, DB.idx, which makes lookups immediate.",
                        "It is only a cache. From a million entries on, scan and update write it themselves.")
                .examples("cairn index photos.ajfs"));
    }

    @Override
    int run(Console console) throws IOException {
        return Snapshots.read(operand.get(), snapshot -> {
            snapshot.writeIndex();
            String entries = Units.count(snapshot.entryCount(), "entry", "entries");
            console.note(Snapshots.name(snapshot.file()) + ".idx: " + entries);
            return Exit.DONE;
        });
    }
}
