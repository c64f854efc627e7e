package dev.cairn.jmh;

import dev.cairn.jmh.data.DataSetCache;
import dev.cairn.jmh.data.SyntheticSnapshots;
import dev.cairn.jmh.harness.Answers;
import dev.cairn.jmh.harness.Command;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.report.Report;
import dev.cairn.jmh.report.Samples;
import dev.cairn.jmh.report.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Times the search for what has only one copy, on Spark, in a fleet and in one of ten times as many disks. */
final class FleetSuite {
    private static final String ASK = System.getProperty("cairn.home") + "/tools/src/main/fleet/ask";

    private FleetSuite() {}

    /** A run takes many minutes, so there is one of each. Starting Spark is timed on a tiny fleet, and subtracted. */
    static void run(Scale scale, Report report) throws IOException {
        int entries = scale.pick(1_000_000, 200_000, 100);
        int disks = scale.pick(100, 20, 2);
        int fewDisks = Math.max(1, disks / 10);
        Path tiny = fleet(1, 50);
        Path small = fleet(fewDisks, entries);
        Path large = fleet(disks, entries);
        Answers.requireEqual(
                pathsIn(onSpark(tiny)), pathsIn(Command.of(ASK, "duckdb", tiny, "one-copy")), "lone files");

        boolean smoke = scale == Scale.SMOKE;
        long startUp = smoke ? 0 : onSpark(tiny).time();
        Samples few = nanos(onSpark(small).time() - startUp).dividedBy((double) fewDisks * entries);
        Samples many = nanos(onSpark(large).time() - startUp).dividedBy((double) disks * entries);
        String work = "one-copy on Spark, a row of %,d".formatted((long) disks * entries);
        report.addCheck(work, many, "a tenth as many", few, Target.atMost(1.5));
    }

    private static Command onSpark(Path fleet) {
        return Command.of(
                ASK,
                "spark",
                fleet,
                "one-copy",
                "--",
                "--master",
                "local-cluster[2,1,6144]",
                "--executor-memory",
                "6g",
                "--conf",
                "spark.ui.enabled=false",
                "--conf",
                "spark.driver.host=127.0.0.1");
    }

    private static List<String> pathsIn(Command question) throws IOException {
        return question.output()
                .lines()
                .map(line -> line.replaceFirst(",\"size_bytes.*", ""))
                .toList();
    }

    /** The fleets share their disks, through hard links. */
    private static Path fleet(int disks, int entries) throws IOException {
        return DataSetCache.get("fleet-" + disks + "-" + entries, folder -> {
            Files.createDirectory(folder);
            for (int disk = 0; disk < disks; disk++) {
                Command.of("cp", "-al", exportOf(disk, entries).resolve("disk=" + disk), folder)
                        .time();
            }
        });
    }

    private static Path exportOf(int disk, int entries) throws IOException {
        return DataSetCache.get("disks-" + entries + "/" + disk, folder -> {
            Path snapshot = SyntheticSnapshots.ofDisk(disk, entries);
            Command.cairn("export", "--dataset", folder, "--disk", disk, snapshot)
                    .time();
        });
    }

    private static Samples nanos(long count) {
        return Samples.of(Samples.Unit.NANOSECONDS, (double) count);
    }
}
