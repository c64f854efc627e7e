package dev.cairn.tools.objects;

import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/** The two operands of a command that reads one store and writes another. */
final class StorePair {
    private final Supplier<List<Path>> paths;
    private final String secondLabel;

    StorePair(Syntax syntax, String firstLabel, String secondLabel, String description) {
        this.paths = syntax.operands(firstLabel + " " + secondLabel, "1..2", RawArguments::toPath, description);
        this.secondLabel = secondLabel;
    }

    Path from() {
        return paths.get().getFirst();
    }

    Path to() throws IOException {
        if (paths.get().size() < 2) {
            throw new UsageException("missing " + secondLabel);
        }
        Path to = paths.get().getLast();
        if (Files.exists(from()) && Files.exists(to) && Files.isSameFile(from(), to)) {
            throw new UsageException(PathText.of(from()) + " and " + PathText.of(to) + " are the same directory");
        }
        return to;
    }
}
