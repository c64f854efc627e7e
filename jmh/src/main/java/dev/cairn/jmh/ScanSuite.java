package dev.cairn.jmh;

import dev.cairn.dbfile.Entry;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.jmh.data.Cache;
import dev.cairn.jmh.data.Trees;
import dev.cairn.jmh.harness.Agreement;
import dev.cairn.jmh.harness.Command;
import dev.cairn.jmh.harness.Race;
import dev.cairn.jmh.harness.Report;
import dev.cairn.jmh.harness.Samples;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.harness.Target;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

/** Whole scans against {@code find} and {@code openssl}, on a warm cache. */
final class ScanSuite {
    private static final String PARALLEL_OPENSSL =
            "find \"$1\" -type f -print0 | xargs -0 -P\"$(nproc)\" -n500 openssl dgst -sha256";

    private ScanSuite() {}

    static void walk(Scale scale, Report report) throws IOException {
        raceFind(scale, report, Trees.system(scale), Target.atMost(1.25));
        Path large = Trees.synthetic(scale.pick(1_000_000, 300_000, 2000));
        raceFind(scale, report, large, Target.atMost(0.7).stretchedTo(0.5));
    }

    private static void raceFind(Scale scale, Report report, Path root, Target target) throws IOException {
        Path file = Cache.scratch("scan.ajfs");
        Command scan = Command.cairn("scan", file, root);
        scan.time();
        List<String> found = sortedRecords(Command.of("find", root, "-printf", "%P %s %T@ %y %m\\0"));
        Agreement.require(describe(file, entry -> Stream.of(asFindPrints(entry))), found, "the entries of " + root);

        List<Samples> times =
                Race.run(scale, () -> timeAfresh(scan, file), Command.of("find", root, "-printf", "%s%T@%p")::time);
        String tree = root.startsWith("/usr") ? root.toString() : "a synthetic tree";
        report.add("scan %s, %,d entries".formatted(tree, found.size()), times.get(0), "find", times.get(1), target);
    }

    static void hash(Scale scale, Report report) throws IOException {
        Path root = scale == Scale.QUICK ? Path.of("/usr/lib") : Trees.system(scale);
        Path file = Cache.scratch("scan.ajfs");
        Command scan = Command.cairn("scan", "--hash", file, root);
        scan.time();
        Agreement.require(
                describe(file, entry -> entry.digest().stream().map(digest -> digest + "  ./" + path(entry))),
                sortedRecords(Command.shell("cd \"$1\" && find . -type f -print0 | xargs -0 sha256sum -z", root)),
                "the digests of " + root);

        List<Samples> times =
                Race.run(scale, () -> timeAfresh(scan, file), Command.shell(PARALLEL_OPENSSL, root)::time);
        report.add(
                "scan --hash " + root,
                times.get(0),
                "parallel openssl",
                times.get(1),
                Target.atMost(1.15).stretchedTo(1));
    }

    private static long timeAfresh(Command scan, Path file) throws IOException {
        Files.delete(file);
        Files.deleteIfExists(Path.of(file + ".idx"));
        return scan.time();
    }

    private static List<String> sortedRecords(Command command) throws IOException {
        return Stream.of(command.output().split("\0")).sorted().toList();
    }

    private static List<String> describe(Path file, Function<Entry, Stream<String>> records) throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            return snapshot.entries().flatMap(records).sorted().toList();
        }
    }

    private static String asFindPrints(Entry entry) {
        return String.format(
                Locale.ROOT,
                "%s %d %d.%09d0 %c %o",
                entry.index() == 0 ? "" : path(entry),
                entry.sizeBytes(),
                entry.modified().toEpochSecond(),
                entry.modified().getNano(),
                "fdlpsbcU".charAt(List.of(FileType.values()).indexOf(entry.type())),
                entry.mode().toPosix() & 07777);
    }

    private static String path(Entry entry) {
        return new String(entry.path().toBytes(), StandardCharsets.ISO_8859_1);
    }
}
