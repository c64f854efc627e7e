package dev.cairn.jmh.harness;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the methods of a JMH class, each in a JVM of its own and with the allocation profiler. */
public final class Jmh {
    private final Scale scale;
    private final Class<?> benchmark;
    private final Map<String, String> parameters = new HashMap<>();
    private String heap = "1g";
    private int threads = 1;

    /** The time and the allocation of one operation. */
    public record Score(Samples time, double allocatedBytes) {}

    public Jmh(Scale scale, Class<?> benchmark) {
        this.scale = scale;
        this.benchmark = benchmark;
    }

    public Jmh with(String parameter, Object value) {
        parameters.put(parameter, value.toString());
        return this;
    }

    public Jmh heap(String size) {
        heap = size;
        return this;
    }

    public Jmh threads(int count) {
        threads = count;
        return this;
    }

    public Score run(String method) {
        TimeValue iteration = TimeValue.milliseconds(scale.pick(1000, 400, 20));
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(benchmark.getName() + "." + method) + "$")
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .forks(scale.pick(1, 1, 0))
                .threads(threads)
                .warmupIterations(scale.pick(3, 3, 0))
                .warmupTime(iteration)
                .measurementIterations(scale.pick(5, 4, 1))
                .measurementTime(iteration)
                .jvmArgsAppend("-Xmx" + heap)
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        parameters.forEach(options::param);
        try {
            return score(new Runner(options.build()).runSingle());
        } catch (RunnerException failure) {
            throw new IllegalStateException(benchmark.getSimpleName() + "." + method + " failed", failure);
        }
    }

    private static Score score(RunResult result) {
        List<Double> times = new ArrayList<>();
        result.getBenchmarkResults().stream()
                .flatMap(fork -> fork.getIterationResults().stream())
                .forEach(iteration -> times.add(iteration.getPrimaryResult().getScore()));
        double allocated = Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"))
                .getScore();
        return new Score(new Samples(Samples.Unit.NANOSECONDS, times), allocated);
    }
}
