package dev.cairn.jmh.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A table that is aligned, so that it also reads well in a terminal. */
final class MarkdownTable {
    private MarkdownTable() {}

    static String of(List<String> headings, List<List<String>> rows) {
        List<List<String>> lines = new ArrayList<>(List.of(headings, Collections.nCopies(headings.size(), "---")));
        lines.addAll(rows);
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
