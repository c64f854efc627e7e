package dev.cairn.jmh;

import dev.cairn.jmh.data.DataSetCache;
import dev.cairn.jmh.harness.Command;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.report.LatencyCurve;
import dev.cairn.jmh.report.Report;
import dev.cairn.jmh.report.Samples;
import dev.cairn.jmh.report.SpeedupInterval;
import dev.cairn.jmh.report.Target;
import dev.cairn.jmh.store.Engine;
import dev.cairn.jmh.store.KeyDistribution;
import dev.cairn.jmh.store.MixedLoad;
import dev.cairn.jmh.store.VirtualLoad;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** Measures the tail latency of lookups under a {@link MixedLoad} and a {@link VirtualLoad}. */
final class LatencySuite {
    /** The JVM options of a server tuned for low tail latency. Both engines run with them. */
    private static final List<String> JVM =
            List.of("-XX:+UseZGC", "-XX:-ZProactive", "-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch");

    private static final int POINTS_PER_NINE = 10;
    private static final int NINES = 5;

    private static final double TAIL_TARGET = 5;
    private static final String TAIL = "99.9";

    private LatencySuite() {}

    /** A few stalls decide the tail of one round, so rounds are added until the speed-up there has settled. */
    static void run(Scale scale, Report report) throws IOException {
        int fewestRounds = scale.pick(6, 1, 1);
        int mostRounds = scale.pick(15, 1, 1);
        List<Histogram> ours = new ArrayList<>();
        List<Histogram> rocks = new ArrayList<>();
        SpeedupInterval tail;
        do {
            ours.add(measure(scale, Engine.CAIRN));
            rocks.add(measure(scale, Engine.ROCKSDB));
            tail = SpeedupInterval.of(at(TAIL, ours), at(TAIL, rocks));
        } while (ours.size() < fewestRounds || (ours.size() < mostRounds && !tail.settles(TAIL_TARGET)));

        String work = "lookup under load, p";
        for (String percentile : List.of("50", "99")) {
            report.add(work + percentile, at(percentile, ours), "RocksDB", at(percentile, rocks), Target.SHOW_SPEEDUP);
        }
        String remark = ours.size() == 1
                ? "one round does not establish it"
                : "%s after %d rounds: %s"
                        .formatted(tail.settles(TAIL_TARGET) ? "settled" : "not settled", ours.size(), tail.describe());
        report.add(work + TAIL, at(TAIL, ours), "RocksDB", at(TAIL, rocks), Target.faster(TAIL_TARGET), remark);
        report.add(curve("IndexDb", ours));
        report.add(curve("RocksDB", rocks));
    }

    /** A lookup that waited behind the syncs would take about as long as a commit, so that is the peer. */
    static void onVirtualThreads(Scale scale, Report report) throws IOException {
        List<Samples> columns = Stream.generate(() -> Samples.nanoseconds(new ArrayList<>()))
                .limit(3)
                .toList();
        int committers = scale.pick(5000, 5000, 10);
        for (int round = 0; round < scale.pick(3, 1, 1); round++) {
            Path store = DataSetCache.scratch("virtual-load");
            Command load = Command.java(
                    List.of("-Xmx128m"), VirtualLoad.class, store, committers, scale.pick(6000, 6000, 100));
            String[] figures = load.output().strip().split(" ", -1);
            for (int i = 0; i < columns.size(); i++) {
                columns.get(i).values().add(Double.parseDouble(figures[i]));
            }
            DataSetCache.remove(store);
        }
        String work = "lookup beside %,d virtual threads that commit, ".formatted(committers);
        report.addCheck(work + "p50", columns.get(0), "their commit", columns.get(2), Target.SHOW_SPEEDUP);
        report.addCheck(work + "p99", columns.get(1), "their commit", columns.get(2), Target.SHOW_SPEEDUP);
    }

    private static Histogram measure(Scale scale, Engine engine) throws IOException {
        // Just below the sizes at which most pages of the tables split, so that the tables grow during the run.
        int count = scale.pick(1_655_000, 825_000, 3);
        Path copy = engine.copy(KeyDistribution.UNIFORM, count);
        String output = Command.java(JVM, MixedLoad.class, engine, copy, count, scale.pick(30_000, 20_000, 100))
                .output();
        DataSetCache.remove(copy);
        return Histogram.decodeFromByteBuffer(
                ByteBuffer.wrap(Base64.getDecoder().decode(output.strip())), 0);
    }

    private static Samples at(String percentile, List<Histogram> rounds) {
        return Samples.nanoseconds(rounds.stream()
                .map(round -> (double) round.getValueAtPercentile(Double.parseDouble(percentile)))
                .toList());
    }

    private static LatencyCurve curve(String name, List<Histogram> rounds) {
        Histogram all = new Histogram(3);
        rounds.forEach(all::add);
        return new LatencyCurve(
                name,
                IntStream.rangeClosed(1, NINES * POINTS_PER_NINE)
                        .mapToDouble(step -> 100 - 100 / Math.pow(10, (double) step / POINTS_PER_NINE))
                        .mapToObj(at -> new LatencyCurve.Point(at, (double) all.getValueAtPercentile(at)))
                        .toList());
    }
}
