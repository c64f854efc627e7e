package dev.cairn.jmh;

import static dev.cairn.jmh.ReadSuite.inSmallHeap;

import dev.cairn.dbfile.Entry;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.jmh.data.Names;
import dev.cairn.jmh.data.SyntheticSnapshots;
import dev.cairn.jmh.harness.Answers;
import dev.cairn.jmh.harness.Command;
import dev.cairn.jmh.harness.JmhCase;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.harness.StartUp;
import dev.cairn.jmh.harness.Timing;
import dev.cairn.jmh.report.Report;
import dev.cairn.jmh.report.Samples;
import dev.cairn.jmh.report.Target;
import dev.cairn.jmh.snapshot.RegexBenchmark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Times queries on a huge snapshot in a small heap, and also regular expressions. */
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
                scale,
                Command.of("cksum", file),
                timed(scale, (one, _) -> inSmallHeap("search", one, "--name", "*.jpg", "--size", "+1M")),
                timed(scale, (one, other) -> inSmallHeap("diff", one, other)));
        Samples cksum = times.getFirst();
        report.addCheck(
                "search by name and size",
                times.get(1),
                "cksum",
                cksum,
                Target.atMost(5).stretchedTo(3));
        report.addCheck("diff of two", times.get(2), "cksum", cksum, Target.atMost(8));

        // These have no speed target and need only finish in the small heap, so one run is enough.
        Map<String, Query> others = new LinkedHashMap<>();
        others.put("tree", (one, _) -> inSmallHeap("tree", one));
        others.put("export as CSV", (one, _) -> inSmallHeap("export", one, "-"));
        others.put("export for ncdu", (one, _) -> inSmallHeap("export", "--format=ncdu", one, "-"));
        others.put("tosync", (one, other) -> inSmallHeap("tosync", one, other));
        others.put("dupes --dirs", (one, _) -> inSmallHeap("dupes", "--dirs", one));
        for (Map.Entry<String, Query> query : others.entrySet()) {
            double nanos = (double) timed(scale, query.getValue()).time();
            report.addCheck(
                    query.getKey(), Samples.of(Samples.Unit.NANOSECONDS, nanos), "cksum", cksum, Target.SHOW_COST);
        }
    }

    /** A command on a snapshot, and perhaps on its edited twin. */
    private interface Query {
        Command on(Path original, Path edited);
    }

    private static Timing.Contender timed(Scale scale, Query query) throws IOException {
        return StartUp.discounted(
                scale,
                ReadSuite.entries(scale),
                size -> query.on(SyntheticSnapshots.original(size), SyntheticSnapshots.edited(Names.WORDS, size)));
    }

    private static long count(Path file, Predicate<Entry> wanted) throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            return snapshot.entries().parallel().filter(wanted).count();
        }
    }

    static void regex(Scale scale, Report report) {
        JmhCase ours = JmhCase.of(RegexBenchmark.class, "safere");
        List<Samples> times = JmhCase.inTurns(scale, ours, ours.method("re2j"));
        report.add("a regex on a path (SafeRE)", times.get(0), "RE2/J", times.get(1), Target.faster(1));
    }
}
