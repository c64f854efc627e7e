package dev.cairn.jmh.report;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Repeated measurements of one thing. Less is always better.
 *
 * @param allocatedBytes on the heap for each operation, if that was measured
 */
public record Samples(
        Unit unit, List<Double> values, @Nullable Double allocatedBytes) {

    public enum Unit {
        NANOSECONDS,
        BYTES
    }

    public static Samples of(Unit unit, double value) {
        return new Samples(unit, List.of(value), null);
    }

    public static Samples nanoseconds(List<Double> values) {
        return new Samples(Unit.NANOSECONDS, values, null);
    }

    public double median() {
        return quantile(values, 0.5);
    }

    public static double quantile(List<Double> values, double fraction) {
        List<Double> sorted = values.stream().sorted().toList();
        double rank = fraction * (sorted.size() - 1);
        double below = sorted.get((int) rank);
        return below + (sorted.get((int) Math.ceil(rank)) - below) * (rank - (int) rank);
    }

    public Samples dividedBy(double divisor) {
        return new Samples(unit, values.stream().map(value -> value / divisor).toList(), null);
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
