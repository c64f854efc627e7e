package dev.cairn.jmh.harness;

import java.util.ArrayList;
import java.util.List;

/** The rows of a run. */
public final class Report {
    private static final List<String> HEADINGS = List.of("work", "ours", "peer", "ratio (spread)", "target");

    private final List<Row> rows = new ArrayList<>();

    public void add(String work, Samples ours, String peerName, Samples peer, Target target) {
        add(new Row(work, ours, peerName, peer, target, null));
    }

    /** Adds a row whose target includes allocating nothing. */
    public void addAllocationFree(String work, Jmh.Score ours, String peerName, Jmh.Score peer, Target target) {
        add(new Row(work, ours.time(), peerName, peer.time(), target, ours.allocatedBytes()));
    }

    private void add(Row row) {
        rows.add(row);
        System.err.println("  " + String.join(" | ", row.cells()));
    }

    public List<Row> rows() {
        return List.copyOf(rows);
    }

    /** The rows as an aligned Markdown table. */
    public String table() {
        List<List<String>> lines = new ArrayList<>(List.of(HEADINGS, List.of("---", "---", "---", "---", "---")));
        rows.forEach(row -> lines.add(row.cells()));
        StringBuilder table = new StringBuilder();
        for (List<String> line : lines) {
            for (int column = 0; column < line.size(); column++) {
                String cell = line.get(column);
                table.append("| ").append(cell).repeat(' ', width(lines, column) - cell.length() + 1);
            }
            table.append("|\n");
        }
        return table.toString();
    }

    private static int width(List<List<String>> lines, int column) {
        return lines.stream().mapToInt(line -> line.get(column).length()).max().orElseThrow();
    }
}
