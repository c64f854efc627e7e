package dev.cairn.jmh.harness;

import java.math.BigDecimal;

/**
 * What a ratio should be.
 *
 * @param speedup whether the ratio is the peer's cost over ours and should be high, or ours over the peer's and low
 * @param bound 0 if there is no target
 * @param stretch a harder bound that is aimed at but not required, or 0
 */
public record Target(boolean speedup, double bound, double stretch) {
    /** For a peer that is shown for scale. */
    public static final Target NONE = new Target(true, 0, 0);

    /** Likewise, for one that is expected to take less. */
    public static final Target SHOWN = new Target(false, 0, 0);

    public static Target atMost(double timesThePeer) {
        return new Target(false, timesThePeer, 0);
    }

    public static Target faster(double times) {
        return new Target(true, times, 0);
    }

    public Target stretchedTo(double harderBound) {
        return new Target(speedup, bound, harderBound);
    }

    boolean allows(double ratio, double limit) {
        return limit == 0 || (speedup ? ratio >= limit : ratio <= limit);
    }

    String describe(double limit) {
        return (speedup ? "≥ " : "≤ ")
                + BigDecimal.valueOf(limit).stripTrailingZeros().toPlainString() + "×";
    }
}
