package dev.cairn.jmh;

import static dev.cairn.jmh.TreeWork.latin1;
import static dev.cairn.jmh.TreeWork.scan;
import static dev.cairn.jmh.TreeWork.sortedRecords;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Duplicates;
import dev.cairn.jmh.data.Trees;
import dev.cairn.jmh.harness.Answers;
import dev.cairn.jmh.harness.Command;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.harness.StartUp;
import dev.cairn.jmh.harness.Timing;
import dev.cairn.jmh.report.Report;
import dev.cairn.jmh.report.Samples;
import dev.cairn.jmh.report.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Whole scans that hash, against the usual tools, on a warm cache. */
final class HashSuite {
    private static final String HASHDEEP = "hashdeep -c sha256 -j \"$(nproc)\" -o f -r \"$1\"";

    /** Two processes that share an output can cut each other's lines, so the check of openssl's digests runs only one. */
    private static final String SERIAL_OPENSSL = "find \"$1\" -type f -print0 | xargs -0 openssl dgst -sha256 -r";

    private static final Pattern SHA_256 = Pattern.compile("[0-9a-f]{64}");

    private HashSuite() {}

    static void run(Scale scale, Report report) throws IOException {
        Path root = scale == Scale.QUICK ? Path.of("/usr/lib") : Trees.system(scale);
        scan(root, "--hash").time();
        List<String> ours =
                sortedRecords(entry -> entry.digest().stream().map(digest -> digest + "  ./" + latin1(entry.path())));
        Command sha256sum = Command.shell("cd \"$1\" && find . -type f -print0 | xargs -0 sha256sum -z", root);
        Command hashdeep = Command.shell(HASHDEEP, root);
        Command jdupes = Command.of("jdupes", "--recurse", "--hard-links", "--quiet", "--print-null", root);
        Answers.requireEqual(ours, sortedRecords(sha256sum), "the digests of " + root);
        List<String> digests = digestsIn(ours.stream());
        Answers.requireEqual(
                digests, digestsIn(Command.shell(SERIAL_OPENSSL, root).output().lines()), "what openssl finds");
        // hashdeep is much slower than the others, so the run that is checked is also the only one that is timed.
        long start = System.nanoTime();
        String hashdeepOutput = hashdeep.output();
        Samples hashdeepTime = Samples.of(Samples.Unit.NANOSECONDS, (double) (System.nanoTime() - start));
        Answers.requireEqual(digests, digestsIn(hashdeepOutput.lines()), "what hashdeep finds");
        Answers.requireEqual(duplicatesIn(TreeWork.snapshot()), sortedRecords(jdupes), "the duplicates");

        Timing.Contender scan = scan(scale, root, "--hash");
        Timing.Contender thenDupes = StartUp.discounted(scale, scanThenDupes(root), scanThenDupes(TreeWork.tiny()));
        List<Samples> times = Timing.inTurns(scale, scan, TreeWork.openssl(root), thenDupes, jdupes);
        String work = "scan --hash " + root;
        report.add(
                work,
                times.get(0),
                "parallel openssl",
                times.get(1),
                Target.atMost(1.15).stretchedTo(1));
        report.add(work, times.get(0), "hashdeep", hashdeepTime, Target.SHOW_SPEEDUP);
        report.add(work + ", then dupes", times.get(2), "jdupes", times.get(3), Target.SHOW_COST);
    }

    private static Timing.Contender scanThenDupes(Path root) {
        return () -> scan(root, "--hash").time()
                + Command.cairn("dupes", "--hard-links", TreeWork.snapshot()).time();
    }

    private static List<String> digestsIn(Stream<String> lines) {
        return lines.flatMap(line -> SHA_256.matcher(line).results().limit(1))
                .map(MatchResult::group)
                .sorted()
                .toList();
    }

    private static List<String> duplicatesIn(Path file) throws IOException {
        List<String> paths = new ArrayList<>();
        try (Snapshot snapshot = Snapshot.open(file)) {
            Duplicates.in(snapshot).hardLinks(true).forEachFileGroup(group -> {
                for (long i = 0; i < group.count(); i++) {
                    paths.add(snapshot.origin().root() + "/"
                            + latin1(group.member(i).path()));
                }
                return true;
            });
        }
        return paths.stream().sorted().toList();
    }
}
