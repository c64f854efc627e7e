package dev.cairn.jmh.report;

import java.util.List;

/**
 * One of the tables into which the rows are sorted.
 *
 * @param question what a user would ask, which the rows answer
 * @param peers true if the other side is another product at the same work; false if it is Cairn on other data, a budget,
 *     or a floor such as {@code cksum}
 */
public record Section(String question, boolean peers) {
    List<String> headings() {
        return peers
                ? List.of("work", "ours", "peer", "ratio (spread)", "target")
                : List.of("check", "ours", "against", "ratio (spread)", "target");
    }
}
