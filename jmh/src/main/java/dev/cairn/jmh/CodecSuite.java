package dev.cairn.jmh;

import dev.cairn.jmh.codec.CodecBenchmark;
import dev.cairn.jmh.harness.JmhCase;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.report.Report;
import dev.cairn.jmh.report.Samples;
import dev.cairn.jmh.report.Target;
import java.util.List;

/** The ID codec on IDs of mixed lengths. */
final class CodecSuite {
    private CodecSuite() {}

    static void run(Scale scale, Report report) {
        for (String direction : List.of("encode", "decode")) {
            JmhCase digits = JmhCase.of(CodecBenchmark.class, direction + "Digits");
            JmhCase path = digits.method(direction + "Path");
            List<Samples> times = JmhCase.inTurns(
                    scale,
                    digits,
                    byLoop(digits),
                    ofOneLength(digits),
                    digits.method(direction + "ByJdk"),
                    digits.method(direction + "ByTsid"));
            addTargets("Crockford32." + direction, times, report);
            report.add("Crockford32." + direction, times.get(0), "Long, radix 32", times.get(3), Target.SHOW_SPEEDUP);
            report.add("Crockford32." + direction, times.get(0), "tsid-creator", times.get(4), Target.SHOW_SPEEDUP);
            addTargets(
                    "IdPath." + direction + ", in a segment",
                    JmhCase.inTurns(scale, path, byLoop(path), ofOneLength(path)),
                    report);
        }
        JmhCase string = JmhCase.of(CodecBenchmark.class, "encodeString");
        List<Samples> times = JmhCase.inTurns(scale, string, byLoop(string), string.method("encodeStringInParts"));
        String work = "IdPath.encode to a String, with a prefix";
        report.addCheck(work, times.get(0), "a digit at a time", times.get(1), Target.SHOW_SPEEDUP);
        report.addCheck(work, times.get(0), "joining its parts", times.get(2), Target.atMost(0.5));
    }

    private static JmhCase byLoop(JmhCase ours) {
        return ours.method(ours.method() + "ByLoop");
    }

    private static JmhCase ofOneLength(JmhCase ours) {
        return ours.with("digits", 7);
    }

    private static void addTargets(String work, List<Samples> times, Report report) {
        report.addCheck(
                work,
                times.get(0),
                "a digit at a time",
                times.get(1),
                Target.faster(3).withoutAllocation());
        report.addCheck(work, times.get(0), "IDs of one length", times.get(2), Target.atMost(1.2));
    }
}
