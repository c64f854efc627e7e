package dev.cairn.tools.snapshot.query;

import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.snapshot.SnapshotArguments;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/** The operands {@code [DB] [SUBPATH]}. The subpath is as it was typed. */
record SnapshotAndSubpath(Path file, String subpath) {
    static Supplier<List<String>> declare(Syntax syntax) {
        return syntax.operands(
                "[DB] [SUBPATH]",
                "0..2",
                text -> text,
                "The snapshot (default: ./db.ajfs), and where to start. One argument is the snapshot if such a file exists.");
    }

    static SnapshotAndSubpath of(List<String> words) throws IOException {
        // An empty subpath stands for the root.
        String last = words.isEmpty() ? "" : words.getLast();
        if (words.size() == 2) {
            return new SnapshotAndSubpath(RawArguments.toPath(words.getFirst()), last.isEmpty() ? "." : last);
        }
        Path file = SnapshotArguments.defaultFile();
        if (last.isEmpty()) {
            return new SnapshotAndSubpath(file, ".");
        }
        if (Files.isRegularFile(RawArguments.toPath(last))) {
            return new SnapshotAndSubpath(RawArguments.toPath(last), ".");
        }
        if (!Files.exists(file) && Files.isDirectory(RawArguments.toPath(last))) {
            throw new FileSystemException(last, null, "is a directory, not a snapshot; 'cairn scan' makes one");
        }
        if (!Files.exists(file)) {
            throw new NoSuchFileException(
                    last, null, "no such snapshot, and no " + PathText.of(file) + " to find it in");
        }
        return new SnapshotAndSubpath(file, last);
    }
}
