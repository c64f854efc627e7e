package dev.cairn.jmh;

import static dev.cairn.jmh.TreeWork.latin1;
import static dev.cairn.jmh.TreeWork.scan;
import static dev.cairn.jmh.TreeWork.sortedRecords;

import dev.cairn.dbfile.Entry;
import dev.cairn.dbfile.FileType;
import dev.cairn.jmh.data.DataSetCache;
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
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Whole scans without hashing, against the usual tools, on a warm cache. */
final class ScanSuite {
    private ScanSuite() {}

    static void walk(Scale scale, Report report) throws IOException {
        againstPeers(scale, report, Trees.system(scale), Target.atMost(1), Target.atMost(1.25));
        Path large = Trees.synthetic(scale.pick(1_000_000, 300_000, 2000));
        againstPeers(scale, report, large, Target.SHOW_COST, Target.atMost(0.7).stretchedTo(0.5));

        List<Samples> times = Timing.inTurns(scale, scan(scale, large), scan(scale, large, "--no-meta"));
        report.addCheck("scan with its companion", times.get(0), "--no-meta", times.get(1), Target.atMost(1.1));
    }

    /** find has one thread, so only a scan on one thread is its peer. The default scan is merely checked against it. */
    private static void againstPeers(Scale scale, Report report, Path root, Target peerTarget, Target findTarget)
            throws IOException {
        int entries = requireSameEntries(root);
        List<Samples> times = Timing.inTurns(
                scale,
                scale.pick(7, 3, 1),
                scan(scale, root),
                TreeWork.gdu(root),
                TreeWork.fd(root),
                scan(scale, root, "--threads", 1),
                Command.of("find", root, "-printf", "%s%T@%p"));
        String work = "scan " + (root.startsWith("/usr") ? root : "%,d entries".formatted(entries));
        report.add(work, times.get(0), "gdu", times.get(1), peerTarget);
        report.add(work, times.get(0), "fd", times.get(2), peerTarget);
        report.add(work + ", on one thread", times.get(3), "find", times.get(4), Target.SHOW_COST);
        report.addCheck(work + ", on all cores", times.get(0), "find on one", times.get(4), findTarget);
    }

    /** Returns the number of entries. */
    private static int requireSameEntries(Path root) throws IOException {
        scan(root).time();
        List<String> found = sortedRecords(Command.of("find", root, "-printf", "%P %s %T@ %y %m\\0"));
        Answers.requireEqual(sortedRecords(entry -> Stream.of(asFindPrints(entry))), found, "the entries of " + root);
        Answers.requireEqual(
                Files.exists(Path.of(TreeWork.snapshot() + ".idx")), found.size() >= 1_000_000, "having an ID index");
        Answers.requireEqual(sortedRecords(TreeWork.fd(root)).size() + 1, found.size(), "how many entries fd finds");
        Command gdu = Command.shell("gdu --no-progress --output-file - \"$1\" | grep -c '{\"name\":'", root);
        Answers.requireEqual(Integer.parseInt(gdu.output().strip()), found.size(), "how many entries gdu finds");
        return found.size();
    }

    private static String asFindPrints(Entry entry) {
        return String.format(
                Locale.ROOT,
                "%s %d %d.%09d0 %c %o",
                entry.index() == 0 ? "" : latin1(entry.path()),
                entry.sizeBytes(),
                entry.modified().toEpochSecond(),
                entry.modified().getNano(),
                "fdlpsbcU".charAt(List.of(FileType.values()).indexOf(entry.type())),
                entry.mode().toPosix() & 07777);
    }

    static void update(Scale scale, Report report) throws IOException {
        Path root = Trees.system(scale);
        Timing.Contender update =
                StartUp.discounted(scale, updateOf(root, "update.ajfs"), updateOf(TreeWork.tiny(), "tiny.ajfs"));
        List<Samples> times = Timing.inTurns(scale, update, scan(scale, root));
        String work = "update of " + root + ", unchanged";
        report.addCheck(work, times.get(0), "scan without hashes", times.get(1), Target.atMost(1.3));
    }

    private static Command updateOf(Path root, String name) throws IOException {
        Path hashed = DataSetCache.scratch(name);
        Command.cairn("scan", "--hash", hashed, root).time();
        return Command.cairn("update", hashed);
    }
}
