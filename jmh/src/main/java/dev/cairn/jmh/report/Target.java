package dev.cairn.jmh.report;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.math.BigDecimal;

/**
 * What a ratio should be.
 *
 * @param speedup true if the ratio is the peer's cost over ours, and so should be high; false if it is the inverse
 * @param bound 0 if there is no target
 * @param stretch a harder bound that is aimed at but not required, or 0
 * @param allocationFree whether our side must also allocate nothing
 */
public record Target(boolean speedup, double bound, double stretch, boolean allocationFree) {
    /** No target. The row only shows how many times faster Cairn is than the peer. */
    public static final Target SHOW_SPEEDUP = faster(0);

    /** No target. The row only shows Cairn's cost as a multiple of the peer's, for a peer expected to be cheaper. */
    public static final Target SHOW_COST = atMost(0);

    public static Target atMost(double timesThePeer) {
        return new Target(false, timesThePeer, 0, false);
    }

    public static Target faster(double times) {
        return new Target(true, times, 0, false);
    }

    public Target stretchedTo(double harderBound) {
        return new Target(speedup, bound, harderBound, allocationFree);
    }

    public Target withoutAllocation() {
        return new Target(speedup, bound, stretch, true);
    }

    @JsonIgnore
    boolean isSet() {
        return bound != 0 || stretch != 0;
    }

    boolean allows(double ratio, double limit) {
        return limit == 0 || (speedup ? ratio >= limit : ratio <= limit);
    }

    /** Converts a ratio in this target's direction to the peer's cost over ours, or back. */
    double asAdvantage(double ratio) {
        return speedup ? ratio : 1 / ratio;
    }

    String describe(double limit) {
        return (speedup ? "≥ " : "≤ ")
                + BigDecimal.valueOf(limit).stripTrailingZeros().toPlainString() + "×";
    }
}
