package dev.cairn.jmh.report;

import java.util.ArrayList;
import java.util.List;

/** Gathers what the suites measure. */
public final class Report {
    private final List<Row> rows = new ArrayList<>();
    private final List<LatencyCurve> latencies = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private String question = "";

    /** Sets the question that the following rows answer. */
    public void begin(String question) {
        this.question = question;
    }

    /** Adds a comparison with another product that does the same work. */
    public void add(String work, Samples ours, String peerName, Samples peer, Target target) {
        add(new Row(work, ours, peerName, peer, target, new Section(question, true), null));
    }

    public void add(String work, Samples ours, String peerName, Samples peer, Target target, String remark) {
        add(new Row(work, ours, peerName, peer, target, new Section(question, true), remark));
    }

    /** Adds a comparison with Cairn itself, with a budget, or with a floor such as {@code cksum}. */
    public void addCheck(String work, Samples ours, String againstName, Samples against, Target target) {
        add(new Row(work, ours, againstName, against, target, new Section(question, false), null));
    }

    private void add(Row row) {
        rows.add(row);
        System.err.println("  " + String.join(" | ", row.cells()));
    }

    public void add(LatencyCurve curve) {
        latencies.add(curve);
    }

    /** Adds a sentence to go below the tables, such as why a row is missing. */
    public void note(String sentence) {
        notes.add(sentence);
        System.err.println("  " + sentence);
    }

    public Results results(String scale, String machine) {
        return new Results(scale, machine, List.copyOf(rows), List.copyOf(latencies), List.copyOf(notes));
    }
}
