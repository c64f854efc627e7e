package dev.cairn.jmh;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.jmh.data.DataSetCache;
import dev.cairn.jmh.data.SyntheticSnapshots;
import dev.cairn.jmh.harness.Answers;
import dev.cairn.jmh.harness.Command;
import dev.cairn.jmh.harness.EmptyMain;
import dev.cairn.jmh.harness.JmhCase;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.harness.StartUp;
import dev.cairn.jmh.harness.Timing;
import dev.cairn.jmh.report.Report;
import dev.cairn.jmh.report.Samples;
import dev.cairn.jmh.report.Target;
import dev.cairn.jmh.snapshot.CursorBenchmark;
import dev.cairn.jmh.snapshot.IdLookupBenchmark;
import dev.cairn.jmh.snapshot.LmdbCopy;
import dev.cairn.jmh.snapshot.PathLookupBenchmark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reading a huge snapshot in a small heap. */
final class ReadSuite {
    static final String HEAP = "64m";

    private ReadSuite() {}

    static int entries(Scale scale) {
        return scale.pick(10_000_000, 2_000_000, 3000);
    }

    static void commands(Scale scale, Report report) throws IOException {
        int entries = entries(scale);
        Path file = SyntheticSnapshots.original(entries);
        Answers.requireEqual(countLines("list", file), (long) entries, "the number of lines");
        againstCksum(scale, report, "list", Target.atMost(5).stretchedTo(3));
        againstCksum(scale, report, "check", Target.atMost(10));
        againstCksum(scale, report, "info", Target.atMost(12));

        List<Samples> times = Timing.inTurns(scale, lookup(file), lookup(SyntheticSnapshots.original(30)));
        report.addCheck("lookup, whole process", times.get(0), "on 30 entries", times.get(1), Target.atMost(1.25));
    }

    private static void againstCksum(Scale scale, Report report, String name, Target target) throws IOException {
        int entries = entries(scale);
        Path file = SyntheticSnapshots.original(entries);
        Command large = inSmallHeap(name, file);
        Command small = inSmallHeap(name, SyntheticSnapshots.original(entries / 10));
        double startUp = StartUp.of(scale, inSmallHeap(name, SyntheticSnapshots.original(StartUp.FEW_ENTRIES)));
        List<Samples> times = Timing.inTurns(scale, large, Command.of("cksum", file), small);
        Samples net = StartUp.subtract(times.get(0), startUp);
        Samples whole = scale == Scale.QUICK ? net : times.get(0);
        report.addCheck("%s, %,d entries".formatted(name, entries), whole, "cksum", times.get(1), target);
        report.addCheck(
                name + ", time per entry after start-up",
                net.dividedBy(entries),
                "a tenth as many",
                StartUp.subtract(times.get(2), startUp).dividedBy(entries / 10.0),
                Target.atMost(1.5));
        report.addCheck(name + ", live heap", liveHeap(large), "a tenth as many", liveHeap(small), Target.atMost(1.05));
    }

    /**
     * An upper bound on the live heap. The JVM collects after each megabyte of allocation and promotes every survivor,
     * so the old generation ends up holding all that ever survived a collection.
     */
    private static Samples liveHeap(Command command) throws IOException {
        Path log = DataSetCache.scratch("gc.log");
        String options =
                "-XX:+UseSerialGC -Xmx" + HEAP + " -Xmn1m -XX:MaxTenuringThreshold=0 -Xlog:gc+exit:file=" + log;
        new Command(command.words(), options).time();
        Matcher used = Pattern.compile("Tenured +total \\d+K, used (\\d+)K").matcher(Files.readString(log));
        if (!used.find()) {
            throw new IOException("no heap summary in " + log);
        }
        return Samples.of(Samples.Unit.BYTES, 1024.0 * Long.parseLong(used.group(1)));
    }

    static Command inSmallHeap(Object... arguments) {
        return Command.cairn(arguments).withHeap(HEAP);
    }

    static Command lookup(Path file) throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            return Command.cairn(
                            "lookup",
                            file,
                            snapshot.entry(snapshot.entryCount() - 1).path())
                    .withHeap(HEAP);
        }
    }

    static long countLines(Object... arguments) throws IOException {
        Command command =
                Command.shell("\"$@\" | wc -l", Command.cairn(arguments).words().toArray());
        return Long.parseLong(command.withHeap(HEAP).output().strip());
    }

    static void calls(Scale scale, Report report) throws IOException {
        Path file = SyntheticSnapshots.original(entries(scale));
        JmhCase cursor =
                JmhCase.of(CursorBenchmark.class, "cursor").with("file", file).heap(HEAP);
        List<Samples> times = JmhCase.inTurns(scale, cursor, cursor.method("rawReads"));
        report.addCheck(
                "cursor to a random index",
                times.get(0),
                "two raw reads",
                times.get(1),
                Target.atMost(1.5).withoutAllocation());
        LmdbCopy.byId(file);
        JmhCase lookup =
                JmhCase.of(IdLookupBenchmark.class, "cairn").with("file", file).heap(HEAP);
        times = JmhCase.inTurns(scale, lookup, lookup.method("lmdb"));
        report.add(
                "lookup by a random ID that is at hand",
                times.get(0),
                "LMDB",
                times.get(1),
                Target.faster(3).withoutAllocation());

        LmdbCopy.byPath(file);
        JmhCase byPath = JmhCase.of(PathLookupBenchmark.class, "cursor").with("file", file);
        times = JmhCase.inTurns(
                scale, byPath, byPath.method("lmdbSize"), byPath.method("record"), byPath.method("lmdbRecord"));
        report.add(
                "lookup by random path, with a cursor",
                times.get(0),
                "LMDB",
                times.get(1),
                Target.faster(1).withoutAllocation());
        report.add("lookup by random path, as an Entry", times.get(2), "LMDB", times.get(3), Target.SHOW_SPEEDUP);
    }

    static void startUp(Scale scale, Report report) throws IOException {
        Command list = Command.cairn("list", SyntheticSnapshots.original(30));
        // Not Command.java, whose flags would keep the JVM from using its archive of classes.
        Command emptyJvm = Command.of(
                System.getProperty("java.home") + "/bin/java",
                "-cp",
                System.getProperty("cairn.home") + "/jmh/target/classes",
                EmptyMain.class.getName());
        List<Samples> times = Timing.inTurns(scale, scale.pick(21, 11, 1), list, emptyJvm);
        report.addCheck(
                "start-up: list of 30 entries",
                times.get(0),
                "an empty JVM",
                times.get(1),
                Target.SHOW_COST.stretchedTo(2.5));
    }
}
