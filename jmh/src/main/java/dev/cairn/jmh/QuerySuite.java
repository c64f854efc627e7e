package dev.cairn.jmh;

import dev.cairn.dbfile.Entry;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.jmh.data.DataSetCache;
import dev.cairn.jmh.data.Names;
import dev.cairn.jmh.data.SyntheticSnapshots;
import dev.cairn.jmh.data.Trees;
import dev.cairn.jmh.harness.Answers;
import dev.cairn.jmh.harness.Command;
import dev.cairn.jmh.harness.JmhCase;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.harness.Timing;
import dev.cairn.jmh.report.Report;
import dev.cairn.jmh.report.Samples;
import dev.cairn.jmh.report.Target;
import dev.cairn.jmh.snapshot.RegexBenchmark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;

/** Times queries on a huge snapshot in a small heap, and also updates and regular expressions. */
final class QuerySuite {
    private QuerySuite() {}

    static void commands(Scale scale, Report report) throws IOException {
        Path file = SyntheticSnapshots.original(ReadSuite.entries(scale));
        Path edited = SyntheticSnapshots.edited(Names.WORDS, ReadSuite.entries(scale));
        Object[] search = {"search", file, "--name", "*.jpg", "--size", "+1M"};
        Answers.requireEqual(
                ReadSuite.countLines(search),
                count(file, entry -> entry.path().toString().endsWith(".jpg") && entry.sizeBytes() > 1_000_000),
                "what search finds");
        Answers.requireEqual(
                ReadSuite.countLines("diff", "-i", "fx", file, edited),
                count(
                        file,
                        entry -> entry.type() == FileType.REGULAR_FILE
                                && entry.index() % SyntheticSnapshots.EDIT_STRIDE == 0),
                "what diff finds");

        List<Samples> times = Timing.inTurns(
                scale, Command.of("cksum", file)::time, inSmallHeap(search), inSmallHeap("diff", file, edited));
        report.add(
                "search by name and size",
                times.get(1),
                "cksum",
                times.get(0),
                Target.atMost(5).stretchedTo(3));
        report.add("diff of two", times.get(2), "cksum", times.get(0), Target.atMost(8));

        // These have no speed target and need only finish in the small heap, so one run is enough.
        timeOnce("tree", inSmallHeap("tree", file), times.get(0), report);
        timeOnce("export as CSV", inSmallHeap("export", file, "-"), times.get(0), report);
        timeOnce("export for ncdu", inSmallHeap("export", "--format=ncdu", file, "-"), times.get(0), report);
        timeOnce("tosync", inSmallHeap("tosync", file, edited), times.get(0), report);
        timeOnce("dupes --dirs", inSmallHeap("dupes", "--dirs", file), times.get(0), report);
    }

    private static void timeOnce(String work, Timing.Contender command, Samples cksum, Report report)
            throws IOException {
        report.add(
                work, Samples.of(Samples.Unit.NANOSECONDS, (double) command.time()), "cksum", cksum, Target.SHOW_COST);
    }

    private static Timing.Contender inSmallHeap(Object... arguments) {
        return Command.cairn(arguments).withHeap(ReadSuite.HEAP)::time;
    }

    private static long count(Path file, Predicate<Entry> wanted) throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            return snapshot.entries().parallel().filter(wanted).count();
        }
    }

    static void update(Scale scale, Report report) throws IOException {
        Path root = Trees.system(scale);
        Path hashed = DataSetCache.scratch("update.ajfs");
        Command.cairn("scan", "--hash", hashed, root).time();
        Command scan = Command.cairn("scan", "--force", DataSetCache.scratch("scan.ajfs"), root);
        List<Samples> times = Timing.inTurns(scale, Command.cairn("update", hashed)::time, scan::time);
        report.add(
                "update of " + root + ", unchanged",
                times.get(0),
                "scan without hashes",
                times.get(1),
                Target.atMost(1.3));
    }

    static void regex(Scale scale, Report report) {
        JmhCase ours = JmhCase.of(RegexBenchmark.class, "safere");
        List<Samples> times = JmhCase.inTurns(scale, ours, ours.method("re2j"));
        report.add("a regex on a path (SafeRE)", times.get(0), "RE2/J", times.get(1), Target.faster(1));
    }
}
