package dev.cairn.tools.snapshot.scan;

import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.snapshot.SnapshotArguments;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The operands of a command that reads a snapshot's tree. A single operand is the root if it is a directory. */
final class SnapshotAndRoot {
    private final Supplier<List<Path>> operands;

    SnapshotAndRoot(Syntax syntax) {
        operands = syntax.operands(
                "[DB] [ROOT]",
                "0..2",
                RawArguments::toPath,
                "The snapshot (default: ./db.ajfs), and where its tree is now (default: where it was).");
    }

    Path snapshot() {
        List<Path> paths = operands.get();
        return paths.size() > (root().isPresent() ? 1 : 0) ? paths.getFirst() : SnapshotArguments.defaultFile();
    }

    Optional<Path> root() {
        List<Path> paths = operands.get();
        boolean given = paths.size() == 2 || (paths.size() == 1 && Files.isDirectory(paths.getFirst()));
        return given ? Optional.of(paths.getLast()) : Optional.empty();
    }
}
