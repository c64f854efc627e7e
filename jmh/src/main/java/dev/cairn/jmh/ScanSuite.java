package dev.cairn.jmh;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Entry;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Duplicates;
import dev.cairn.jmh.data.DataSetCache;
import dev.cairn.jmh.data.Trees;
import dev.cairn.jmh.harness.Answers;
import dev.cairn.jmh.harness.Command;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.harness.Timing;
import dev.cairn.jmh.report.Report;
import dev.cairn.jmh.report.Samples;
import dev.cairn.jmh.report.Target;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Whole scans against the usual tools, on a warm cache. */
final class ScanSuite {
    private static final String PARALLEL_OPENSSL =
            "find \"$1\" -type f -print0 | xargs -0 -P\"$(nproc)\" -n500 openssl dgst -sha256";

    private static final String HASHDEEP = "hashdeep -c sha256 -j \"$(nproc)\" -o f -r \"$1\"";
    private static final Pattern SHA_256 = Pattern.compile("[0-9a-f]{64}");

    private ScanSuite() {}

    static void walk(Scale scale, Report report) throws IOException {
        againstFind(scale, report, Trees.system(scale), Target.atMost(1.25));
        Path large = Trees.synthetic(scale.pick(1_000_000, 300_000, 2000));
        againstFind(scale, report, large, Target.atMost(0.7).stretchedTo(0.5));

        Path file = DataSetCache.scratch("scan.ajfs");
        List<Samples> times = Timing.inTurns(
                scale,
                () -> timeAfresh(Command.cairn("scan", "--threads", 2, file, large), file),
                () -> timeAfresh(Command.cairn("scan", "--threads", 1, file, large), file));
        report.add("the same scan on two threads", times.get(0), "one thread", times.get(1), Target.SHOW_SPEEDUP);

        List<Samples> costs = Timing.inTurns(
                scale,
                () -> timeAfresh(Command.cairn("scan", file, large), file),
                () -> timeAfresh(Command.cairn("scan", "--no-meta", file, large), file));
        report.add("the same scan, with its companion", costs.get(0), "--no-meta", costs.get(1), Target.atMost(1.1));
    }

    private static void againstFind(Scale scale, Report report, Path root, Target target) throws IOException {
        Path file = DataSetCache.scratch("scan.ajfs");
        Command scan = Command.cairn("scan", file, root);
        timeAfresh(scan, file);
        List<String> found = sortedRecords(Command.of("find", root, "-printf", "%P %s %T@ %y %m\\0"));
        Answers.requireEqual(describe(file, entry -> Stream.of(asFindPrints(entry))), found, "the entries of " + root);
        Answers.requireEqual(Files.exists(Path.of(file + ".idx")), found.size() >= 1_000_000, "having an ID index");

        List<Samples> times = Timing.inTurns(
                scale, () -> timeAfresh(scan, file), Command.of("find", root, "-printf", "%s%T@%p")::time);
        String tree = root.startsWith("/usr") ? root.toString() : "%,d entries".formatted(found.size());
        report.add("scan " + tree, times.get(0), "find", times.get(1), target);
    }

    static void hash(Scale scale, Report report) throws IOException {
        Path root = scale == Scale.QUICK ? Path.of("/usr/lib") : Trees.system(scale);
        Path file = DataSetCache.scratch("scan.ajfs");
        Command scan = Command.cairn("scan", "--hash", file, root);
        scan.time();
        List<String> digests =
                describe(file, entry -> entry.digest().stream().map(digest -> digest + "  ./" + path(entry)));
        Answers.requireEqual(
                digests,
                sortedRecords(Command.shell("cd \"$1\" && find . -type f -print0 | xargs -0 sha256sum -z", root)),
                "the digests of " + root);
        Command hashdeep = Command.shell(HASHDEEP, root);
        Command jdupes = Command.of("jdupes", "--recurse", "--hard-links", "--quiet", "--print-null", root);
        Answers.requireEqual(
                digestsIn(digests.stream()), digestsIn(hashdeep.output().lines()), "what hashdeep finds");
        Answers.requireEqual(duplicatesIn(file), sortedRecords(jdupes), "the duplicates");

        Command dupes = Command.cairn("dupes", "--hard-links", file);
        List<Samples> times = Timing.inTurns(
                scale,
                () -> timeAfresh(scan, file),
                Command.shell(PARALLEL_OPENSSL, root)::time,
                () -> timeAfresh(scan, file) + dupes.time(),
                jdupes::time);
        String work = "scan --hash " + root;
        report.add(
                work,
                times.get(0),
                "parallel openssl",
                times.get(1),
                Target.atMost(1.15).stretchedTo(1));
        // hashdeep is much slower than the others, so it is timed only once.
        report.add(
                work,
                times.get(0),
                "hashdeep",
                Samples.of(Samples.Unit.NANOSECONDS, (double) hashdeep.time()),
                Target.SHOW_SPEEDUP);
        report.add(work + ", then dupes", times.get(2), "jdupes", times.get(3), Target.SHOW_COST);
    }

    private static List<String> digestsIn(Stream<String> lines) {
        return lines.flatMap(line -> SHA_256.matcher(line).results().limit(1))
                .map(MatchResult::group)
                .sorted()
                .toList();
    }

    private static List<String> duplicatesIn(Path file) throws IOException {
        List<String> paths = new ArrayList<>();
        try (Snapshot snapshot = Snapshot.open(file)) {
            Duplicates.in(snapshot).hardLinks(true).forEachFileGroup(group -> {
                for (long i = 0; i < group.count(); i++) {
                    paths.add(snapshot.origin().root() + "/"
                            + latin1(group.member(i).path()));
                }
                return true;
            });
        }
        return paths.stream().sorted().toList();
    }

    private static long timeAfresh(Command scan, Path file) throws IOException {
        Files.deleteIfExists(file);
        Files.deleteIfExists(Path.of(file + ".idx"));
        Files.deleteIfExists(Path.of(file + ".meta"));
        return scan.time();
    }

    private static List<String> sortedRecords(Command command) throws IOException {
        return Stream.of(command.output().split("\0"))
                .filter(record -> !record.isEmpty())
                .sorted()
                .toList();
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
        return latin1(entry.path());
    }

    private static String latin1(BytePath path) {
        return new String(path.toBytes(), StandardCharsets.ISO_8859_1);
    }
}
