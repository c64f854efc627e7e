package dev.cairn.jmh.report;

import java.util.ArrayList;
import java.util.List;

/** Gathers what the suites measure. */
public final class Report {
    private final List<Row> rows = new ArrayList<>();
    private final List<LatencyCurve> latencies = new ArrayList<>();

    public void add(String work, Samples ours, String peerName, Samples peer, Target target) {
        rows.add(new Row(work, ours, peerName, peer, target));
        System.err.println("  " + String.join(" | ", rows.getLast().cells()));
    }

    public void add(LatencyCurve curve) {
        latencies.add(curve);
    }

    public Results results(String scale, String machine) {
        return new Results(scale, machine, List.copyOf(rows), List.copyOf(latencies));
    }
}
