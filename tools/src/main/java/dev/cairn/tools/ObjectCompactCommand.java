package dev.cairn.tools;

import dev.cairn.index.objects.IndexDb;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

final class ObjectCompactCommand extends Subcommand {
    private final Supplier<List<Path>> operand = syntax.operands("DIR", "1..1", RawArguments::toPath, "The store.");

    ObjectCompactCommand() {
        super(new Syntax("compact", "Free the space that old versions take in the log.")
                .examples("cairn objects compact store"));
    }

    @Override
    int run(Console console) throws IOException {
        Path directory = operand.get().getFirst();
        try (IndexDb store = ObjectsCommand.openExisting(directory)) {
            long dead = store.counters().deadBytes();
            store.compact();
            console.note(Snapshots.name(directory) + ": freed " + Units.size(dead) + ", kept "
                    + Units.size(store.counters().liveBytes()));
        }
        return Exit.DONE;
    }
}
