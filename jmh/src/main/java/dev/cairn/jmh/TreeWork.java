package dev.cairn.jmh;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Entry;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.jmh.data.DataSetCache;
import dev.cairn.jmh.data.Trees;
import dev.cairn.jmh.harness.Command;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.harness.StartUp;
import dev.cairn.jmh.harness.Timing;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The commands that walk or hash a tree, ours and the peers', and ways to read their answers. */
final class TreeWork {
    private TreeWork() {}

    /** Where each scan writes. */
    static Path snapshot() throws IOException {
        return DataSetCache.directory().resolve("scan.ajfs");
    }

    /** A scan that finds no earlier snapshot to replace. */
    static Timing.Contender scan(Path root, Object... flags) {
        return () -> {
            for (String ending : List.of("", ".idx", ".meta")) {
                Files.deleteIfExists(Path.of(snapshot() + ending));
            }
            List<Object> arguments = new ArrayList<>(List.of("scan", snapshot(), root));
            arguments.addAll(List.of(flags));
            return Command.cairn(arguments.toArray()).time();
        };
    }

    /** The same, without its start-up in a quick run. */
    static Timing.Contender scan(Scale scale, Path root, Object... flags) throws IOException {
        return StartUp.discounted(scale, scan(root, flags), scan(tiny(), flags));
    }

    static Path tiny() throws IOException {
        return Trees.synthetic(StartUp.FEW_ENTRIES);
    }

    /** It asks for every entry's status, on all cores, and prints one sum. */
    static Command gdu(Path root) {
        return Command.of("gdu", "--non-interactive", "--no-progress", "--summarize", root);
    }

    /** It works on all cores. The filter passes everything, and makes it ask for each entry's status as a scan does. */
    static Command fd(Path root) {
        return Command.of("fdfind", "--unrestricted", "--changed-before", "2200-01-01", "--print0", ".", root);
    }

    static Command openssl(Path root) {
        return Command.shell("find \"$1\" -type f -print0 | xargs -0 -P\"$(nproc)\" -n500 openssl dgst -sha256", root);
    }

    /** The records that a command prints, each ended by a zero byte. */
    static List<String> sortedRecords(Command command) throws IOException {
        return Stream.of(command.output().split("\0"))
                .filter(record -> !record.isEmpty())
                .sorted()
                .toList();
    }

    /** Records made from the entries of the last scan. */
    static List<String> sortedRecords(Function<Entry, Stream<String>> records) throws IOException {
        try (Snapshot snapshot = Snapshot.open(snapshot())) {
            return snapshot.entries().flatMap(records).sorted().toList();
        }
    }

    /** A character for each byte, as in the output of a {@link Command}. */
    static String latin1(BytePath path) {
        return new String(path.toBytes(), StandardCharsets.ISO_8859_1);
    }
}
