package dev.cairn.jmh.harness;

import java.util.List;
import java.util.Locale;

/** Repeated measurements of one thing. Less is always better. */
public record Samples(Unit unit, List<Double> values) {

    public enum Unit {
        NANOSECONDS,
        BYTES
    }

    public static Samples of(Unit unit, double value) {
        return new Samples(unit, List.of(value));
    }

    public double median() {
        return quantile(0.5);
    }

    double quantile(double fraction) {
        List<Double> sorted = values.stream().sorted().toList();
        double rank = fraction * (sorted.size() - 1);
        double below = sorted.get((int) rank);
        return below + (sorted.get((int) Math.ceil(rank)) - below) * (rank - (int) rank);
    }

    public Samples dividedBy(double divisor) {
        return new Samples(unit, values.stream().map(value -> value / divisor).toList());
    }

    String describe() {
        List<String> units = unit == Unit.BYTES ? List.of("B", "kB", "MB", "GB") : List.of("ns", "µs", "ms", "s");
        double value = median();
        int step = 0;
        for (; value >= 1000 && step < units.size() - 1; step++) {
            value /= 1000;
        }
        return threeDigits(value) + " " + units.get(step);
    }

    static String threeDigits(double value) {
        if (value < 10) {
            return String.format(Locale.ROOT, "%.2f", value);
        }
        return String.format(Locale.ROOT, value < 100 ? "%.1f" : "%.0f", value);
    }
}
