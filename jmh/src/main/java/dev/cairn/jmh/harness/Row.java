package dev.cairn.jmh.harness;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One line of the report.
 *
 * @param allocatedBytes for each of our operations, where it should be none
 */
public record Row(
        String work,
        Samples ours,
        String peerName,
        Samples peer,
        Target target,
        @Nullable Double allocatedBytes) {

    /** JMH's own bookkeeping comes to a small fraction of a byte, and the smallest object is 16. */
    private static final double NO_ALLOCATION_BYTES = 0.5;

    public double ratio() {
        return target.speedup() ? peer.median() / ours.median() : ours.median() / peer.median();
    }

    /** A quantile of the ratios of each of our samples to each of the peer's. */
    double ratioQuantile(double fraction) {
        List<Double> ratios = new ArrayList<>();
        for (double our : ours.values()) {
            for (double their : peer.values()) {
                ratios.add(target.speedup() ? their / our : our / their);
            }
        }
        return new Samples(ours.unit(), ratios).quantile(fraction);
    }

    double low() {
        return ratioQuantile(0.1);
    }

    double high() {
        return ratioQuantile(0.9);
    }

    public boolean meetsTarget() {
        return target.allows(ratio(), target.bound())
                && (allocatedBytes == null || allocatedBytes < NO_ALLOCATION_BYTES);
    }

    List<String> cells() {
        String allocation = allocatedBytes == null ? "" : ", " + Math.round(allocatedBytes) + " B/op";
        String spread = " (" + Samples.threeDigits(low()) + "–" + Samples.threeDigits(high()) + ")";
        String ratio = Samples.threeDigits(ratio()) + (target.speedup() ? "× faster" : "×") + spread;
        List<String> verdicts = new ArrayList<>();
        if (target.bound() != 0) {
            verdicts.add(target.describe(target.bound()) + (meetsTarget() ? " met" : " MISSED"));
        }
        if (target.stretch() != 0) {
            boolean met = target.allows(ratio(), target.stretch());
            verdicts.add("stretch " + target.describe(target.stretch()) + (met ? " met" : " missed"));
        }
        return List.of(
                work,
                ours.describe() + allocation,
                peerName + ": " + peer.describe(),
                ratio,
                String.join("; ", verdicts));
    }
}
