package dev.cairn.jmh;

import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.IndexDbOptions;
import dev.cairn.index.objects.ObjectKey;
import dev.cairn.jmh.data.DataSetCache;
import dev.cairn.jmh.harness.Answers;
import dev.cairn.jmh.harness.Command;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.harness.Timing;
import dev.cairn.jmh.report.Report;
import dev.cairn.jmh.report.Samples;
import dev.cairn.jmh.report.Target;
import dev.cairn.jmh.store.CommitUntilKilled;
import dev.cairn.jmh.store.Engine;
import dev.cairn.jmh.store.KeyDistribution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Measures what it costs to open a large store for one lookup or commit, warm, after a kill, and from a cold disk. */
final class StoreOpeningSuite {
    private static final int COLD_ALLOWANCE_BYTES = 256 * 1024;
    private static final int COLD_LOOKUPS = 9;

    private final Scale scale;
    private final Report report;
    private final int count;
    private final Path content = DataSetCache.scratch("content");
    private final Path small = DataSetCache.scratch("store-of-one");

    private StoreOpeningSuite(Scale scale, Report report) throws IOException {
        this.scale = scale;
        this.report = report;
        this.count = StoreSuite.count(scale);
    }

    static void run(Scale scale, Report report) throws IOException {
        StoreOpeningSuite suite = new StoreOpeningSuite(scale, report);
        Files.writeString(suite.content, "content");
        suite.put(suite.small).time();
        Path large = Engine.CAIRN.copy(KeyDistribution.UNIFORM, suite.count);
        suite.afterCleanClose(large);
        suite.fromColdDisk(large);
        suite.afterKills(large);
        DataSetCache.remove(large);
        DataSetCache.remove(suite.small);
    }

    private ObjectKey key(int number) {
        return KeyDistribution.UNIFORM.key(number, count);
    }

    private Command stat(Path store) {
        return Command.cairn("objects", "stat", store, key(count / 2).hash()).withHeap(StoreSuite.HEAP);
    }

    private Command put(Path store) {
        return Command.cairn("objects", "put", store, key(count / 2).hash(), content)
                .withHeap(StoreSuite.HEAP);
    }

    private void afterCleanClose(Path large) throws IOException {
        List<Samples> times =
                Timing.inTurns(scale, scale.pick(11, 5, 1), stat(large), stat(small), put(large), put(small));
        addRows("", times, Target.atMost(2));
    }

    /** Each load ends at another moment, and so at another point between two checkpoints. */
    private void afterKills(Path large) throws IOException {
        List<Command> commands = List.of(stat(large), stat(small), put(large), put(small));
        List<Samples> times = new ArrayList<>();
        commands.forEach(_ -> times.add(Samples.nanoseconds(new ArrayList<>())));
        for (int round = 0; round < scale.pick(7, 3, 1); round++) {
            int millis = scale.pick(3000, 1000, 50) + 700 * round;
            Command.java(List.of("-Xmx" + StoreSuite.HEAP), CommitUntilKilled.class, large, millis)
                    .time();
            for (int i = 0; i < commands.size(); i++) {
                times.get(i).values().add((double) commands.get(i).time());
            }
        }
        addRows(", after a kill", times, Target.atMost(4));
    }

    private void addRows(String when, List<Samples> times, Target target) {
        report.addCheck("open and one lookup" + when, times.get(0), "a store of one", times.get(1), target);
        report.addCheck("open and one commit" + when, times.get(2), "a store of one", times.get(3), target);
    }

    private void fromColdDisk(Path large) throws IOException {
        Command.shell("for file in \"$1\"/db/log/*; do dd if=\"$file\" iflag=nocache count=0 status=none; done", large)
                .time();
        Samples allowance = Samples.of(Samples.Unit.BYTES, COLD_ALLOWANCE_BYTES);
        long before = bytesReadFromDisk();
        try (IndexDb db = IndexDb.open(IndexDbOptions.in(large).readOnly(true))) {
            Samples opening = Samples.of(Samples.Unit.BYTES, (double) (bytesReadFromDisk() - before));
            report.addCheck("cold disk: read to open", opening, "the allowance", allowance, Target.SHOW_COST);
            report.addCheck(
                    "cold disk: read for a first lookup",
                    mostRead(db, 1),
                    "the allowance",
                    allowance,
                    Target.atMost(1));
            Answers.requireEqual(db.partitions().count() > 0, true, "whether the tables are loaded");
            report.addCheck(
                    "cold disk: the same with tables loaded",
                    mostRead(db, 2),
                    "the allowance",
                    allowance,
                    Target.atMost(1));
        }
    }

    /** The most that any of a few lookups reads. */
    private Samples mostRead(IndexDb db, int series) throws IOException {
        long most = 0;
        for (int i = 0; i < COLD_LOOKUPS; i++) {
            long before = bytesReadFromDisk();
            Answers.requireEqual(
                    db.lookup(key(count / COLD_LOOKUPS * i + series)).isPresent(), true, "a lookup");
            most = Math.max(most, bytesReadFromDisk() - before);
        }
        return Samples.of(Samples.Unit.BYTES, (double) most);
    }

    private static long bytesReadFromDisk() throws IOException {
        String prefix = "read_bytes: ";
        return Files.readAllLines(Path.of("/proc/thread-self/io")).stream()
                .filter(line -> line.startsWith(prefix))
                .mapToLong(line -> Long.parseLong(line.substring(prefix.length())))
                .sum();
    }
}
