package dev.cairn.jmh;

import static dev.cairn.jmh.ReadSuite.inSmallHeap;

import dev.cairn.jmh.data.DataSetCache;
import dev.cairn.jmh.data.SyntheticCompanions;
import dev.cairn.jmh.data.SyntheticSnapshots;
import dev.cairn.jmh.harness.Answers;
import dev.cairn.jmh.harness.Command;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.harness.StartUp;
import dev.cairn.jmh.harness.Timing;
import dev.cairn.jmh.report.Report;
import dev.cairn.jmh.report.Samples;
import dev.cairn.jmh.report.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** Times {@code du}, {@code report} and the export to Parquet, on a huge snapshot with real names and a companion. */
final class SpaceSuite {
    /** DuckDB is spared the search for hard links, since no file has two names in this tree. */
    private static final String SUMS = "SELECT sum(disk_bytes), CASE WHEN grouping(top) = 1 THEN '.' ELSE top END FROM"
            + " (SELECT disk_bytes, split_part(path, '/', 1) AS top FROM read_parquet(getenv('FILE')))"
            + " GROUP BY ROLLUP (top) HAVING top IS DISTINCT FROM '.' ORDER BY 1 DESC";

    private SpaceSuite() {}

    static void usage(Scale scale, Report report) throws IOException {
        Path file = SyntheticSnapshots.withCompanion(ReadSuite.entries(scale));
        Path parquet = DataSetCache.get(
                file.getFileName() + ".parquet",
                target -> toParquet(file, target).time());
        Path page = DataSetCache.scratch("report.html");
        Command du = inSmallHeap("du", "--bytes", file);
        Command duckdb =
                Command.of("env", "FILE=" + parquet, "duckdb", "-noheader", "-list", "-separator", "\t", "-c", SUMS);
        Answers.requireEqual(sortedLines(du), sortedLines(duckdb), "the sums");

        List<Samples> times = Timing.inTurns(
                scale,
                Command.of("cksum", file, SyntheticCompanions.fileOf(file)),
                StartUp.discounted(scale, duckdb, Command.of("duckdb", "-c", "SELECT 1")),
                timed(scale, snapshot -> inSmallHeap("du", "--bytes", snapshot)),
                timed(scale, snapshot -> inSmallHeap("du", "--by", "extension", snapshot)),
                timed(scale, snapshot -> inSmallHeap("report", snapshot, page)));
        report.addCheck("du", times.get(2), "cksum", times.get(0), Target.atMost(4));
        report.add("du", times.get(2), "DuckDB", times.get(1), Target.faster(1));
        report.addCheck("du --by extension", times.get(3), "cksum", times.get(0), Target.atMost(4));
        report.addCheck("report", times.get(4), "cksum", times.get(0), Target.atMost(15));
        report.addCheck(
                "report, its size", bytes(Files.size(page)), "the allowance", bytes(5_000_000), Target.atMost(1));
    }

    static void export(Scale scale, Report report) throws IOException {
        int entries = ReadSuite.entries(scale);
        Path parquet = DataSetCache.scratch("export.parquet");
        Path csv = DataSetCache.scratch("export.csv");
        List<Samples> times = Timing.inTurns(
                scale,
                scale.pick(3, 1, 1),
                timed(scale, snapshot -> toParquet(snapshot, parquet)),
                timed(scale, snapshot -> Command.cairn("export", snapshot, csv).withHeap("128m")));
        report.addCheck("export as Parquet", times.get(0), "as CSV", times.get(1), Target.atMost(5));
        report.addCheck(
                "Parquet, size of a row",
                bytes(Files.size(parquet)).dividedBy(entries),
                "the allowance",
                bytes(45),
                Target.atMost(1));
        DataSetCache.remove(parquet);
        DataSetCache.remove(csv);
    }

    private static Timing.Contender timed(Scale scale, Function<Path, Command> command) throws IOException {
        return StartUp.discounted(
                scale, ReadSuite.entries(scale), size -> command.apply(SyntheticSnapshots.withCompanion(size)));
    }

    private static Command toParquet(Path file, Path target) {
        return Command.cairn("export", "--format", "parquet", file, target).withHeap("128m");
    }

    private static List<String> sortedLines(Command command) throws IOException {
        return command.output().lines().sorted().toList();
    }

    private static Samples bytes(long count) {
        return Samples.of(Samples.Unit.BYTES, (double) count);
    }
}
