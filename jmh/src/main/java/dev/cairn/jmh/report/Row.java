package dev.cairn.jmh.report;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One comparison of Cairn with a peer. The derived values, such as the ratio, are written to JSON for other programs;
 * reading ignores them and computes them again.
 *
 * @param section null in the results of release 0.1.0
 * @param remark what a reader must know to trust the row, if anything
 */
@JsonIgnoreProperties(
        value = {"ratio", "low", "high", "meetsTarget"},
        allowGetters = true)
public record Row(
        String work,
        Samples ours,
        String peerName,
        Samples peer,
        Target target,
        @Nullable Section section,
        @Nullable String remark) {
    /**
     * Less than this for each operation counts as no allocation. JMH's own bookkeeping adds a small fraction of a byte,
     * and the smallest object is 16 bytes.
     */
    private static final double NO_ALLOCATION_BYTES = 0.5;

    public Row {
        Stream.of(work, ours, peerName, peer, target).forEach(Objects::requireNonNull);
    }

    public Row(String work, Samples ours, String peerName, Samples peer, Target target) {
        this(work, ours, peerName, peer, target, null, null);
    }

    @JsonProperty
    double ratio() {
        return target.asAdvantage(advantage());
    }

    /** The peer's cost over ours. */
    double advantage() {
        return peer.median() / ours.median();
    }

    @JsonProperty
    double low() {
        return ratioQuantile(0.1);
    }

    @JsonProperty
    double high() {
        return ratioQuantile(0.9);
    }

    /** A quantile of the ratios of each of our samples to each of the peer's. */
    private double ratioQuantile(double fraction) {
        List<Double> ratios = new ArrayList<>();
        for (double our : ours.values()) {
            for (double their : peer.values()) {
                ratios.add(target.speedup() ? their / our : our / their);
            }
        }
        return Samples.quantile(ratios, fraction);
    }

    @JsonProperty
    boolean meetsTarget() {
        Double allocated = ours.allocatedBytes();
        return target.allows(ratio(), target.bound())
                && (!target.allocationFree() || (allocated != null && allocated < NO_ALLOCATION_BYTES));
    }

    boolean measuresTheSameAs(Row other) {
        return work.equals(other.work) && peerName.equals(other.peerName) && target.speedup() == other.target.speedup();
    }

    String describeRatio() {
        String ratio = Samples.threeDigits(ratio()) + (target.speedup() ? "× faster" : "×");
        return low() == high()
                ? ratio
                : ratio + " (" + Samples.threeDigits(low()) + "–" + Samples.threeDigits(high()) + ")";
    }

    List<String> cells() {
        Double allocated = ours.allocatedBytes();
        String allocation = allocated == null ? "" : ", " + Math.round(allocated) + " B/op";
        List<String> verdicts = new ArrayList<>();
        if (target.bound() != 0) {
            verdicts.add(target.describe(target.bound()) + (meetsTarget() ? " met" : " MISSED"));
        }
        if (target.stretch() != 0) {
            boolean met = target.allows(ratio(), target.stretch());
            verdicts.add("stretch " + target.describe(target.stretch()) + (met ? " met" : " missed"));
        }
        if (remark != null) {
            verdicts.add(remark);
        }
        return List.of(
                work,
                ours.describe() + allocation,
                peerName + ": " + peer.describe(),
                describeRatio(),
                String.join("; ", verdicts));
    }
}
