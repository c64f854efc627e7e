package dev.cairn.tools.snapshot;

import dev.cairn.core.internal.function.ThrowingSupplier;
import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Syntax;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Opens snapshots for a command. */
final class Snapshots {
    private static final String DEFAULT_NAME = "./db.ajfs";

    private Snapshots() {}

    interface Reader {
        int read(Snapshot snapshot) throws IOException;
    }

    static Path defaultFile() {
        return RawArguments.toPath(DEFAULT_NAME);
    }

    /** Declares the one optional operand that most commands have. */
    static Supplier<Path> operand(Syntax syntax) {
        Supplier<List<Path>> operands =
                syntax.operands("[DB]", "0..1", RawArguments::toPath, "The snapshot (default: " + DEFAULT_NAME + ").");
        return () -> operands.get().isEmpty() ? defaultFile() : operands.get().getFirst();
    }

    static int read(Path file, Reader reader) throws IOException {
        return watching(List.of(file), () -> {
            try (Snapshot snapshot = Snapshot.open(file)) {
                return reader.read(snapshot);
            }
        });
    }

    /** Runs work on mapped files, and says what it means when the JVM reports a fault in a mapping. */
    static int watching(List<Path> files, ThrowingSupplier<Integer, IOException> work) throws IOException {
        try {
            return work.get();
        } catch (InternalError fault) {
            if (!String.valueOf(fault.getMessage()).contains("unsafe memory access")) {
                throw fault;
            }
            String names = files.stream().map(PathText::of).collect(Collectors.joining(" or "));
            IOException failure = new FileSystemException(names, null, "truncated or unreadable while in use");
            failure.initCause(fault);
            throw failure;
        }
    }

    /** A path as a user typed it, relative or under the root, in the spelling that the snapshot stores. */
    static BytePath storedPath(Snapshot snapshot, String typed) {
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

    private static List<String> names(String path) {
        return Stream.of(path.split("/"))
                .filter(name -> !name.isEmpty() && !name.equals("."))
                .toList();
    }

    static HashAlgorithm requireHashTable(Snapshot snapshot) throws FileSystemException {
        return snapshot.hashAlgorithm()
                .orElseThrow(() ->
                        new FileSystemException(PathText.of(snapshot.file()), null, "the snapshot has no hash table"));
    }

    /** Returns whether any digests are pending, and if so says what came of that. */
    static boolean warnOfPending(Snapshot snapshot, String consequence, Console console) {
        long pending = snapshot.countPending();
        if (pending > 0) {
            console.complain(PathText.of(snapshot.file()) + ": files with pending digests: " + pending + "; "
                    + consequence + "; see 'cairn resume'");
        }
        return pending > 0;
    }
}
