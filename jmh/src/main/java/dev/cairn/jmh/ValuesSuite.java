package dev.cairn.jmh;

import dev.cairn.jmh.harness.JmhCase;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.report.Report;
import dev.cairn.jmh.report.Samples;
import dev.cairn.jmh.report.Target;
import dev.cairn.jmh.values.ValuesBenchmark;
import java.util.List;

/** Bincode beside Jackson's JSON, on a long list of records. */
final class ValuesSuite {
    private ValuesSuite() {}

    static void run(Scale scale, Report report) {
        int records = scale.pick(100_000, 100_000, 1000);
        for (String direction : List.of("write", "read")) {
            JmhCase bincode =
                    JmhCase.of(ValuesBenchmark.class, direction + "Bincode").with("records", records);
            List<Samples> times = JmhCase.inTurns(scale, bincode, bincode.method(direction + "Json"));
            report.add(
                    "bincode %s, %,d records".formatted(direction, records),
                    times.get(0),
                    "Jackson JSON",
                    times.get(1),
                    Target.faster(1));
        }
    }
}
