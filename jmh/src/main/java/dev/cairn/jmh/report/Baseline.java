package dev.cairn.jmh.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Reports what changed since an earlier run. It compares ratios to the peer, which vary less than times do with the
 * load on the machine.
 */
public record Baseline(Results earlier) {
    /** A few samples understate the noise, so a ratio must also change by this factor to be reported. */
    private static final double LEAST_CHANGE = 1.1;

    public String compareWith(Results now) {
        List<List<String>> moved = new ArrayList<>();
        int compared = 0;
        for (Row row : now.rows()) {
            Optional<Row> before =
                    earlier.rows().stream().filter(row::measuresTheSameAs).findFirst();
            compared += before.isPresent() ? 1 : 0;
            before.filter(old -> hasMoved(old, row)).ifPresent(old -> moved.add(describe(old, row)));
        }
        String summary = "%d of %d rows are in the baseline, and %d moved beyond the noise.\n"
                .formatted(compared, now.rows().size(), moved.size());
        if (!earlier.machine().equals(now.machine())) {
            summary += "The baseline is from another machine: " + earlier.machine() + ".\n";
        }
        return moved.isEmpty()
                ? summary
                : summary + "\n" + MarkdownTable.of(List.of("work", "peer", "was", "is", "change"), moved);
    }

    private static boolean hasMoved(Row before, Row now) {
        double gain = now.advantage() / before.advantage();
        boolean apart = now.low() > before.high() || now.high() < before.low();
        return apart && Math.max(gain, 1 / gain) >= LEAST_CHANGE;
    }

    private static List<String> describe(Row before, Row now) {
        double gain = now.advantage() / before.advantage();
        String change = Samples.threeDigits(Math.max(gain, 1 / gain)) + (gain > 1 ? "× better" : "× WORSE");
        return List.of(now.work(), now.peerName(), before.describeRatio(), now.describeRatio(), change);
    }
}
