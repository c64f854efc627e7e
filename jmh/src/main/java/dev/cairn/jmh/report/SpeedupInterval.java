package dev.cairn.jmh.report;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * How sure a speed-up is. The rounds are drawn again at random, many times, and nine in ten of the speed-ups that result
 * lie between the two bounds.
 */
public record SpeedupInterval(double low, double high) {
    private static final int DRAWS = 2000;
    private static final double WIDEST_SETTLED = 2;

    public static SpeedupInterval of(Samples ours, Samples peer) {
        SplittableRandom random = new SplittableRandom(1);
        List<Double> speedups = new ArrayList<>();
        for (int draw = 0; draw < DRAWS; draw++) {
            speedups.add(redrawnMedian(peer, random) / redrawnMedian(ours, random));
        }
        return new SpeedupInterval(Samples.quantile(speedups, 0.05), Samples.quantile(speedups, 0.95));
    }

    private static double redrawnMedian(Samples samples, SplittableRandom random) {
        List<Double> values = samples.values();
        return Samples.quantile(
                random.ints(values.size(), 0, values.size())
                        .mapToObj(values::get)
                        .toList(),
                0.5);
    }

    /** Whether it is narrow, and wholly on one side of a target. */
    public boolean settles(double target) {
        return high <= WIDEST_SETTLED * low && (low >= target || high < target);
    }

    public String describe() {
        return Samples.threeDigits(low) + "–" + Samples.threeDigits(high) + "× with 90% confidence";
    }
}
