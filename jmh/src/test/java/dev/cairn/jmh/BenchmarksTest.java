package dev.cairn.jmh;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cairn.jmh.report.LatencyCurve;
import dev.cairn.jmh.report.Report;
import dev.cairn.jmh.report.Results;
import dev.cairn.jmh.report.Row;
import dev.cairn.jmh.report.Samples;
import dev.cairn.jmh.report.SpeedupInterval;
import dev.cairn.jmh.report.Target;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The verdicts and the files, on made-up measurements. */
class BenchmarksTest {
    @TempDir
    Path directory;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    private static Row row(String work, Target target, Double... ourTimes) {
        return new Row(
                work, Samples.nanoseconds(List.of(ourTimes)), "peer", Samples.nanoseconds(List.of(100.0)), target);
    }

    private Path save(String scale, Row... rows) throws IOException {
        Path run = Files.createTempDirectory(directory, "run");
        var points = List.of(new LatencyCurve.Point(50, 900), new LatencyCurve.Point(99, 7000));
        new Results(scale, "a machine", List.of(rows), List.of(new LatencyCurve("A & <B>", points)), List.of())
                .writeTo(run);
        return run.resolve("results.json");
    }

    private int run(Object... arguments) {
        return Benchmarks.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(Stream.concat(Stream.of("--out", directory), Stream.of(arguments))
                        .map(Object::toString)
                        .toArray(String[]::new));
    }

    @Test
    void checkFailsOnAMissedTargetButNotOnAMissedStretch() throws IOException {
        Row met = row("met", Target.faster(2).stretchedTo(4), 40.0);
        Path missed = save("FULL", met, row("slow", Target.atMost(1.5), 160.0));
        assertThat(run("--check", "--from", save("FULL", met))).isZero();
        assertThat(run("--from", missed)).isZero();
        assertThat(run("--check", "--from", missed)).isOne();
        assertThat(out.toString()).contains("2.50× faster", "≥ 2× met; stretch ≥ 4× missed", "≤ 1.5× MISSED");
    }

    @Test
    void allocationMissesATargetThatForbidsIt() throws IOException {
        Samples ours = new Samples(Samples.Unit.NANOSECONDS, List.of(1.0), 16.0);
        Row row = new Row(
                "work",
                ours,
                "peer",
                Samples.nanoseconds(List.of(100.0)),
                Target.faster(2).withoutAllocation());
        assertThat(run("--check", "--from", save("QUICK", row))).isOne();
        assertThat(out.toString()).contains("16 B/op", "smaller data");
    }

    @Test
    void theBaselineShowsOnlyWhatMovedBeyondTheNoise() throws IOException {
        Path before = save(
                "FULL",
                row("noisy", Target.SHOW_SPEEDUP, 30.0, 50.0, 90.0),
                row("slight", Target.SHOW_SPEEDUP, 50.0),
                row("slower", Target.SHOW_COST, 49.0, 50.0, 51.0),
                row("quicker", Target.SHOW_SPEEDUP, 50.0));
        Path after = save(
                "FULL",
                row("noisy", Target.SHOW_SPEEDUP, 50.0, 70.0, 90.0),
                row("slight", Target.SHOW_SPEEDUP, 52.0),
                row("slower", Target.SHOW_COST, 99.0, 100.0, 101.0),
                row("quicker", Target.SHOW_SPEEDUP, 40.0),
                row("new", Target.SHOW_SPEEDUP, 1.0));
        assertThat(run("--from", after, "--baseline", before)).isZero();
        assertThat(out.toString().substring(out.toString().indexOf("4 of 5 rows")))
                .containsSubsequence("2 moved", "slower", "2.00× WORSE", "quicker", "1.25× better")
                .doesNotContain("noisy", "slight");
    }

    @Test
    void whatCannotWorkIsRefusedBeforeAnyMeasuring() throws IOException {
        assertThat(run("--baseline", save("QUICK"))).isEqualTo(2);
        assertThat(run("--baseline", Files.writeString(directory.resolve("junk"), "{}")))
                .isEqualTo(3);
        assertThat(run("--smoke", "--check")).isEqualTo(2);
        assertThat(run("nonesuch")).isEqualTo(2);
        assertThat(err.toString())
                .contains("another scale", "not the results of a run", "no suite begins with nonesuch");
    }

    @Test
    void rowsAreGroupedByQuestionWithPeersApartFromChecks() {
        Samples time = Samples.nanoseconds(List.of(1.0));
        Report report = new Report();
        report.begin("First?");
        report.addCheck("against itself", time, "us", time, Target.SHOW_COST);
        report.begin("Second?");
        report.add("other work", time, "them", time, Target.SHOW_COST);
        report.begin("First?");
        report.add("against a peer", time, "them", time, Target.SHOW_COST, "a remark");
        report.note("A note.");
        assertThat(report.results("FULL", "a machine").table())
                .containsOnlyOnce("First?")
                .containsSubsequence(
                        "First?",
                        "against a peer",
                        "a remark",
                        "\n\n",
                        "against itself",
                        "Second?",
                        "other work",
                        "A note.");
    }

    @Test
    void resultsWithoutSectionsOrNotesStillServeAsABaseline() throws IOException {
        Path current = save("FULL", row("work", Target.SHOW_SPEEDUP, 50.0));
        ObjectNode json = (ObjectNode) new ObjectMapper().readTree(current.toFile());
        json.remove("notes");
        ((ObjectNode) json.get("rows").get(0)).remove(List.of("section", "remark"));
        Path earlier = Files.writeString(directory.resolve("earlier.json"), json.toString());
        assertThat(run("--from", earlier, "--baseline", earlier)).isZero();
        assertThat(out.toString()).contains("2.00× faster", "1 of 1 rows");
    }

    @Test
    void aSpeedupIsSettledOnlyIfItIsNarrowAndClearOfItsTarget() {
        Samples ours = Samples.nanoseconds(List.of(9.0, 10.0, 10.0, 10.0, 11.0, 11.0));
        SpeedupInterval steady =
                SpeedupInterval.of(ours, Samples.nanoseconds(List.of(90.0, 95.0, 100.0, 100.0, 105.0, 110.0)));
        SpeedupInterval wild =
                SpeedupInterval.of(ours, Samples.nanoseconds(List.of(60.0, 70.0, 80.0, 300.0, 400.0, 900.0)));
        assertThat(steady.settles(5)).isTrue();
        assertThat(steady.settles(20)).isTrue();
        assertThat(steady.settles(10)).isFalse();
        assertThat(wild.settles(5)).isFalse();
    }

    @Test
    void theJsonHasTheTableAndTheChartsAreWellFormed() throws Exception {
        Path json = save("FULL", row("a <b>", Target.atMost(2), 150.0));
        assertThat(json).content().contains("\"ratio\" : 1.5", "\"meetsTarget\" : true");
        assertThat(json.resolveSibling("table.md"))
                .hasContent(Results.read(json).table());
        var parser = DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder();
        assertThat(parser.parse(json.resolveSibling("ratios.svg").toFile())
                        .getDocumentElement()
                        .getTextContent())
                .contains("a <b> / peer");
        assertThat(parser.parse(json.resolveSibling("latency.svg").toFile())
                        .getDocumentElement()
                        .getTextContent())
                .contains("A & <B>");
    }
}
