package dev.cairn.jmh;

import static dev.cairn.jmh.TreeWork.scan;

import dev.cairn.jmh.data.Trees;
import dev.cairn.jmh.harness.Command;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.harness.Timing;
import dev.cairn.jmh.report.Report;
import dev.cairn.jmh.report.Samples;
import dev.cairn.jmh.report.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Whole scans of a tree of which the kernel has cached nothing. Only root can empty its caches, so anyone else gets a note
 * in place of these rows. A hypervisor's cache, and the disk's own, stay as they are.
 */
final class ColdScanSuite {
    private static final Path DROP_CACHES = Path.of("/proc/sys/vm/drop_caches");

    private final Scale scale;
    private final Report report;

    /** A program that can be run on any tree. */
    private interface OnTree {
        Timing.Contender on(Path root) throws IOException;
    }

    private ColdScanSuite(Scale scale, Report report) {
        this.scale = scale;
        this.report = report;
    }

    static void run(Scale scale, Report report) throws IOException {
        if (scale != Scale.SMOKE && !Files.isWritable(DROP_CACHES)) {
            report.note("Scans from a cold cache were not measured: only root can write to " + DROP_CACHES + ".");
            return;
        }
        ColdScanSuite suite = new ColdScanSuite(scale, report);
        suite.walk(Trees.system(scale));
        suite.hash(scale == Scale.QUICK ? Path.of("/usr/share") : Trees.system(scale));
    }

    private void walk(Path root) throws IOException {
        String work = "cold scan " + root;
        List<Samples> times = againstThreads(work, root, List.of(), scale.pick(5, 3, 1), TreeWork::gdu, TreeWork::fd);
        report.add(work, times.get(0), "gdu", times.get(1), Target.SHOW_COST);
        report.add(work, times.get(0), "fd", times.get(2), Target.SHOW_COST);
    }

    private void hash(Path root) throws IOException {
        String work = "cold scan --hash " + root;
        List<Samples> times = againstThreads(work, root, List.of("--hash"), scale.pick(3, 1, 1), TreeWork::openssl);
        report.add(work, times.get(0), "parallel openssl", times.get(1), Target.SHOW_COST);
    }

    /** Adds the row of the default against the best number of threads. Returns the default's times, and the peers'. */
    private List<Samples> againstThreads(String work, Path root, List<Object> flags, int rounds, OnTree... peers)
            throws IOException {
        List<Integer> threads = scale == Scale.SMOKE ? List.of(2) : List.of(2, 4, 8, 16, 32);
        List<OnTree> programs = new ArrayList<>();
        programs.add(tree -> scan(tree, flags.toArray()));
        programs.addAll(List.of(peers));
        int firstFixed = programs.size();
        for (int count : threads) {
            Object[] fixed =
                    Stream.concat(flags.stream(), Stream.of("--threads", count)).toArray();
            programs.add(tree -> scan(tree, fixed));
        }
        List<Samples> times = Timing.coldInTurns(
                rounds, programs.stream().map(program -> cold(program, root)).toArray(Timing.Contender[]::new));
        int best = IntStream.range(firstFixed, programs.size())
                .boxed()
                .min(Comparator.comparingDouble(i -> times.get(i).median()))
                .orElseThrow();
        report.addCheck(work, times.getFirst(), "the best --threads", times.get(best), Target.atMost(1.05));
        report.note("For the %s, the best of --threads %s was %d."
                .formatted(work, threads, threads.get(best - firstFixed)));
        return times.subList(0, firstFixed);
    }

    /** A run on a tiny tree first brings the program itself back into the cache, and is its start-up in a quick run. */
    private Timing.Contender cold(OnTree program, Path root) {
        return () -> {
            // A smoke test runs beside other work, which it must not slow down.
            if (scale != Scale.SMOKE) {
                Command.of("sync").time();
                Files.writeString(DROP_CACHES, "3");
                program.on(TreeWork.tiny()).time();
            }
            long startUp = scale == Scale.QUICK ? program.on(TreeWork.tiny()).time() : 0;
            return program.on(root).time() - startUp;
        };
    }
}
