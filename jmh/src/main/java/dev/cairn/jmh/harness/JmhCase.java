package dev.cairn.jmh.harness;

import dev.cairn.jmh.report.Samples;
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

/** One method of a JMH class, with its settings. It runs in a JVM of its own, with the allocation profiler. */
public record JmhCase(
        Class<?> benchmark, String method, Map<String, String> parameters, String heap, int threads, int stretch) {

    public static JmhCase of(Class<?> benchmark, String method) {
        return new JmhCase(benchmark, method, Map.of(), "1g", 1, 1);
    }

    public JmhCase method(String name) {
        return new JmhCase(benchmark, name, parameters, heap, threads, stretch);
    }

    public JmhCase with(String parameter, Object value) {
        Map<String, String> more = new HashMap<>(parameters);
        more.put(parameter, value.toString());
        return new JmhCase(benchmark, method, more, heap, threads, stretch);
    }

    public JmhCase heap(String size) {
        return new JmhCase(benchmark, method, parameters, size, threads, stretch);
    }

    public JmhCase threads(int count) {
        return new JmhCase(benchmark, method, parameters, heap, count, stretch);
    }

    /** Has a full run take so many times as long, for work whose costs come in bursts that are seconds apart. */
    public JmhCase longer(int times) {
        return new JmhCase(benchmark, method, parameters, heap, threads, times);
    }

    /**
     * Runs the cases in turns, so that a drift in the machine's speed affects all alike. A sample is the elapsed time
     * divided by the operations of all threads together.
     */
    public static List<Samples> inTurns(Scale scale, JmhCase... contenders) {
        List<List<RunResult>> runs = new ArrayList<>();
        for (int round = 0; round < scale.pick(3, 1, 1); round++) {
            for (int i = 0; i < contenders.length; i++) {
                if (round == 0) {
                    runs.add(new ArrayList<>());
                }
                runs.get(i).add(contenders[i].run(scale));
            }
        }
        return runs.stream().map(JmhCase::samples).toList();
    }

    private RunResult run(Scale scale) {
        TimeValue iteration = TimeValue.milliseconds(scale.pick(500 * stretch, 400, 20));
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(benchmark.getName() + "." + method) + "$")
                .mode(Mode.Throughput)
                .timeUnit(TimeUnit.NANOSECONDS)
                .forks(scale.pick(1, 1, 0))
                .threads(threads)
                .warmupIterations(scale.pick(4, 4, 0))
                .warmupTime(iteration)
                .measurementIterations(scale.pick(3, 4, 1))
                .measurementTime(iteration)
                .jvmArgsAppend("-Xmx" + heap)
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        parameters.forEach(options::param);
        try {
            return new Runner(options.build()).runSingle();
        } catch (RunnerException failure) {
            throw new IllegalStateException(benchmark.getSimpleName() + "." + method + " failed", failure);
        }
    }

    private static Samples samples(List<RunResult> runs) {
        List<Double> times = runs.stream()
                .flatMap(run -> run.getBenchmarkResults().stream())
                .flatMap(fork -> fork.getIterationResults().stream())
                .map(iteration -> 1 / iteration.getPrimaryResult().getScore())
                .toList();
        double allocatedBytes = runs.stream()
                .mapToDouble(
                        run -> Objects.requireNonNull(run.getSecondaryResults().get("gc.alloc.rate.norm"))
                                .getScore())
                .max()
                .orElseThrow();
        return new Samples(Samples.Unit.NANOSECONDS, times, allocatedBytes);
    }
}
