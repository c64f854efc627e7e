package dev.cairn.jmh;

import dev.cairn.jmh.data.DataSetCache;
import dev.cairn.jmh.harness.Machine;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.report.Baseline;
import dev.cairn.jmh.report.Report;
import dev.cairn.jmh.report.Results;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** Runs the suites that the arguments name, or all of them, and prints one table. */
@Command(
        name = "jmh/run",
        description = "Measure Cairn beside its peers. Run nothing else meanwhile.",
        footer = {
            "",
            "Data sets are kept in $CAIRN_BENCH_DIR, or ~/.cache/cairn-bench.",
            "Exit status: 0 done, 1 a target missed under --check, 2 bad usage, 3 failed."
        },
        usageHelpWidth = 100,
        sortOptions = false)
public final class Benchmarks implements Callable<Integer> {
    private static final int MISSED = 1;
    private static final int FAILED = 3;

    @Option(names = "--quick", description = "Use smaller data and fewer repeats, to finish within 15 minutes.")
    private boolean quick;

    @Option(names = "--smoke", description = "Run each benchmark for a moment. The figures mean nothing.")
    private boolean smoke;

    @Option(names = "--check", description = "Exit 1 if a target is missed. Stretch targets do not count.")
    private boolean check;

    @Option(names = "--baseline", paramLabel = "FILE", description = "Show what moved since an earlier results.json.")
    private @Nullable Path baseline;

    @Option(names = "--from", paramLabel = "FILE", description = "Measure nothing, and report on this results.json.")
    private @Nullable Path from;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Put JSON, table and charts here, not in jmh/target/results.")
    private Path out = Path.of(System.getProperty("cairn.home", "."), "jmh/target/results");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Parameters(
            paramLabel = "NAME",
            completionCandidates = SuiteNames.class,
            description = "Run only the suites that begin with NAME: ${COMPLETION-CANDIDATES}.")
    private final List<String> names = new ArrayList<>();

    private final CommandLine command = new CommandLine(this);

    static final class SuiteNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Suite.ALL.stream().map(Suite::name).iterator();
        }
    }

    private Benchmarks() {}

    public static void main(String[] args) {
        System.exit(commandLine().execute(args));
    }

    static CommandLine commandLine() {
        return new Benchmarks().command.setExecutionExceptionHandler((failure, command, _) -> {
            if (failure instanceof IOException) {
                String reason = failure instanceof NoSuchFileException ? ": no such file" : "";
                command.getErr().println("jmh/run: " + failure.getMessage() + reason);
            } else {
                failure.printStackTrace(command.getErr());
            }
            return FAILED;
        });
    }

    @Override
    public Integer call() throws IOException {
        require(!smoke || !(quick || check), "--smoke goes with neither --quick nor --check");
        Scale scale = smoke ? Scale.SMOKE : quick ? Scale.QUICK : Scale.FULL;
        // Read these first: a bad file is then refused before any measuring, and the baseline may be the file that this
        // run overwrites.
        Results saved = from == null ? null : Results.read(from);
        Results earlier = baseline == null ? null : Results.read(baseline);
        String scaleName = saved == null ? scale.name() : saved.scale();
        require(earlier == null || earlier.scale().equals(scaleName), "the baseline was measured at another scale");

        Results results = saved != null ? saved : measure(scale);
        PrintWriter printer = command.getOut();
        printer.printf("%s%n%s.%n%n%s", Scale.valueOf(scaleName).notice(), results.machine(), results.table());
        if (earlier != null) {
            printer.printf("%n%s", new Baseline(earlier).compareWith(results));
        }
        printer.flush();
        results.writeTo(out);
        command.getErr()
                .printf(
                        "%nTargets missed: %d. The results are in %s.%n",
                        results.misses().size(), out);
        return check && !results.misses().isEmpty() ? MISSED : 0;
    }

    private Results measure(Scale scale) throws IOException {
        for (String name : names) {
            require(
                    Suite.ALL.stream().anyMatch(suite -> suite.name().startsWith(name)),
                    "no suite begins with " + name);
        }
        List<Suite> chosen = Suite.ALL.stream()
                .filter(suite -> names.isEmpty() || names.stream().anyMatch(suite.name()::startsWith))
                .toList();
        for (Suite suite : chosen) {
            Machine.requirePrograms(suite.programs());
        }
        Report report = new Report();
        String machine = Machine.describe(DataSetCache.directory());
        for (Suite suite : chosen) {
            System.err.println(suite.name());
            long start = System.nanoTime();
            report.begin(suite.question());
            suite.body().run(scale, report);
            System.err.printf("  took %d s%n", TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start));
            // A run takes hours, so one that fails late leaves what it has measured.
            report.results(scale.name(), machine).writeTo(out);
        }
        return report.results(scale.name(), machine);
    }

    private void require(boolean condition, String complaint) {
        if (!condition) {
            throw new ParameterException(command, complaint);
        }
    }
}
