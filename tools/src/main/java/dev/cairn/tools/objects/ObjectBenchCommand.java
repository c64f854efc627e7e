package dev.cairn.tools.objects;

import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.IndexDbOptions;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Interruption;
import dev.cairn.tools.cli.Output;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.ScratchDirectories;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.HdrHistogram.Histogram;

final class ObjectBenchCommand extends Subcommand {
    private final Supplier<List<Path>> operand = syntax.operands(
            "DIR", "1..1", RawArguments::toPath, "A directory on the disk to try. What it holds is not touched.");
    private final Supplier<Optional<Long>> rate =
            syntax.option("--rate", "N", Syntax.number(1, 1_000_000), "Requests a second (default: 1000).");
    private final Supplier<Optional<Long>> seconds =
            syntax.option("--seconds", "N", Syntax.number(1, 86_400), "How long to run (default: 10).");
    private final Supplier<Optional<Long>> writes =
            syntax.option("--writes", "PERCENT", Syntax.number(0, 100), "The share of puts (default: 10).");
    private final Supplier<Optional<Long>> size =
            syntax.option("--size", "BYTES", Syntax.number(0, 16 << 20), "The size of an object (default: 4096).");
    private final BooleanSupplier inline = syntax.flag("--inline", "Keep objects of up to 64 KiB in the log.");
    private final BooleanSupplier noSync = syntax.flag("--no-sync", "Do not wait for the disk.");

    ObjectBenchCommand() {
        super(new Syntax(
                        "bench",
                        "Measure a mixed load at a fixed rate, in a scratch store.",
                        "Each latency runs from when the request was due, so a stall counts against all that it delays.")
                .examples("cairn objects bench /srv/disk1 --rate 5000 --inline"));
    }

    @Override
    protected int run(Console console) throws IOException {
        long perSecond = rate.get().orElse(1000L);
        long requests = perSecond * seconds.get().orElse(10L);
        FixedRateLoad load = new FixedRateLoad(
                writes.get().orElse(10L).intValue(), size.get().orElse(4096L).intValue());
        Path scratch =
                Files.createTempDirectory(Files.createDirectories(operand.get().getFirst()), "cairn-bench");
        IndexDbOptions options = IndexDbOptions.in(scratch)
                .sync(!noSync.getAsBoolean())
                .inlineLimit(inline.getAsBoolean() ? IndexDbOptions.MAX_INLINE_BYTES : 0);
        Interruption.runCancellable(load::cancel, console, () -> "nothing was measured", () -> {
            try (IndexDb store = IndexDb.open(options)) {
                return load.run(store, perSecond, requests);
            } finally {
                ScratchDirectories.delete(scratch);
            }
        });
        console.out().line("microseconds     count       p50       p90       p99     p99.9       max");
        print("get", load.gets, console.out());
        print("put", load.puts, console.out());
        return ExitStatus.DONE;
    }

    private static void print(String name, Histogram nanos, Output out) throws IOException {
        out.text(String.format(Locale.ROOT, "%-12s%10d", name, nanos.getTotalCount()));
        for (double percentile : new double[] {50, 90, 99, 99.9, 100}) {
            out.text(String.format(Locale.ROOT, "%10.0f", nanos.getValueAtPercentile(percentile) / 1e3));
        }
        out.line();
    }
}
