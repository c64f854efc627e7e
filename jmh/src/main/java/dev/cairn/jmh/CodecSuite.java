package dev.cairn.jmh;

import dev.cairn.jmh.codec.CodecBenchmark;
import dev.cairn.jmh.harness.Jmh;
import dev.cairn.jmh.harness.Report;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.harness.Target;
import java.util.List;

/** The ID codec on IDs of mixed lengths. */
final class CodecSuite {
    private CodecSuite() {}

    static void run(Scale scale, Report report) {
        Jmh mixed = new Jmh(scale, CodecBenchmark.class);
        Jmh uniform = new Jmh(scale, CodecBenchmark.class).with("digits", 7);
        for (String direction : List.of("encode", "decode")) {
            for (String form : List.of("Digits", "Path")) {
                String method = direction + form;
                String work = (form.equals("Path") ? "IdPath." : "Crockford32.") + direction;
                Jmh.Score ours = mixed.run(method);
                report.addAllocationFree(
                        work, ours, "a digit at a time", mixed.run(method + "ByLoop"), Target.faster(3));
                report.add(
                        work,
                        ours.time(),
                        "IDs of one length",
                        uniform.run(method).time(),
                        Target.atMost(1.2));
                if (form.equals("Digits")) {
                    report.add(
                            work,
                            ours.time(),
                            "Long, radix 32",
                            mixed.run(direction + "ByJdk").time(),
                            Target.NONE);
                    report.add(
                            work,
                            ours.time(),
                            "tsid-creator",
                            mixed.run(direction + "ByTsid").time(),
                            Target.NONE);
                }
            }
        }
    }
}
