package dev.cairn.jmh.harness;

import dev.cairn.jmh.report.Samples;
import java.io.IOException;
import java.util.List;

/** Takes out of a command's time what it would need for next to no data: mostly the start of a JVM. */
public final class StartUp {
    /** The size of the data on which a command does little but start. */
    public static final int FEW_ENTRIES = 30;

    /** Noise can exceed the work on small data, and a ratio needs a time above zero. */
    private static final double LEAST_NANOS = 1e6;

    private StartUp() {}

    /** A command that can be run on data of any size. */
    public interface Sized {
        Timing.Contender on(int entries) throws IOException;
    }

    /** The median time of a command that has next to nothing to do. */
    public static double of(Scale scale, Timing.Contender idle) throws IOException {
        return Timing.inTurns(scale, scale.pick(9, 5, 1), idle).getFirst().median();
    }

    public static Samples subtract(Samples times, double startUpNanos) {
        List<Double> net = times.values().stream()
                .map(nanos -> Math.max(LEAST_NANOS, nanos - startUpNanos))
                .toList();
        return Samples.nanoseconds(net);
    }

    /**
     * A quick run has so little data that start-up would decide its ratios, so there it is subtracted. A full run times
     * the whole process, as a user would.
     */
    public static Timing.Contender discounted(Scale scale, Timing.Contender command, Timing.Contender idle)
            throws IOException {
        if (scale != Scale.QUICK) {
            return command;
        }
        double startUpNanos = of(scale, idle);
        return () -> (long) Math.max(LEAST_NANOS, command.time() - startUpNanos);
    }

    public static Timing.Contender discounted(Scale scale, int entries, Sized command) throws IOException {
        return scale == Scale.QUICK
                ? discounted(scale, command.on(entries), command.on(FEW_ENTRIES))
                : command.on(entries);
    }
}
