package dev.cairn.tools.snapshot;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Syntax;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Interprets the arguments that name a snapshot, or a path inside one. */
public final class SnapshotArguments {
    private static final String DEFAULT_NAME = "./db.ajfs";

    private SnapshotArguments() {}

    public static Path defaultFile() {
        return RawArguments.toPath(DEFAULT_NAME);
    }

    /** Declares the one optional operand that most commands have. */
    public static Supplier<Path> operand(Syntax syntax) {
        Supplier<List<Path>> operands =
                syntax.operands("[DB]", "0..1", RawArguments::toPath, "The snapshot (default: " + DEFAULT_NAME + ").");
        return () -> operands.get().isEmpty() ? defaultFile() : operands.get().getFirst();
    }

    public static Supplier<List<Path>> operands(Syntax syntax) {
        Supplier<List<Path>> operands = syntax.operands(
                "[DB...]", "0..*", RawArguments::toPath, "The snapshots (default: " + DEFAULT_NAME + ").");
        return () -> operands.get().isEmpty() ? List.of(defaultFile()) : operands.get();
    }

    /** A typed path as the snapshot stores it, relative to the root. One outside the root stays absolute. */
    public static BytePath storedPath(Snapshot snapshot, String typed) {
        List<String> names = names(typed);
        if (typed.startsWith("/")) {
            List<String> root = names(snapshot.origin().root().toString());
            if (names.size() < root.size() || !names.subList(0, root.size()).equals(root)) {
                return BytePath.of(typed);
            }
            names = names.subList(root.size(), names.size());
        }
        return names.isEmpty() && !typed.isEmpty() ? BytePath.ROOT : BytePath.of(String.join("/", names));
    }

    /** Like {@link #storedPath}, but an absolute path that leads to no entry starts from the snapshot's root. */
    public static BytePath subpath(Snapshot snapshot, String typed) throws IOException {
        BytePath stored = storedPath(snapshot, typed);
        return !typed.startsWith("/") || snapshot.subtree(stored).next() ? stored : storedPath(snapshot, "." + typed);
    }

    /** Whether a path is absolute, and is the snapshot's root or a directory above that. */
    public static boolean holdsRoot(Snapshot snapshot, String typed) {
        List<String> names = names(typed);
        List<String> root = names(snapshot.origin().root().toString());
        return typed.startsWith("/")
                && names.size() <= root.size()
                && root.subList(0, names.size()).equals(names);
    }

    private static List<String> names(String path) {
        return Stream.of(path.split("/"))
                .filter(name -> !name.isEmpty() && !name.equals("."))
                .toList();
    }
}
