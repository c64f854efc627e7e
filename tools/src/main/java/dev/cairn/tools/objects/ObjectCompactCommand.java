package dev.cairn.tools.objects;

import dev.cairn.index.objects.IndexDb;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.Units;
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
    protected int run(Console console) throws IOException {
        Path directory = operand.get().getFirst();
        try (IndexDb store = ExistingStore.openForWriting(directory)) {
            long dead = store.counters().deadBytes();
            store.compact();
            console.note(PathText.of(directory) + ": freed " + Units.size(dead) + ", kept "
                    + Units.size(store.counters().liveBytes()));
        }
        return ExitStatus.DONE;
    }
}
