package dev.cairn.jmh;

import dev.cairn.jmh.data.Trees;
import dev.cairn.jmh.files.FilesBenchmark;
import dev.cairn.jmh.harness.Command;
import dev.cairn.jmh.harness.JmhCase;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.harness.StartUp;
import dev.cairn.jmh.harness.Timing;
import dev.cairn.jmh.report.Report;
import dev.cairn.jmh.report.Samples;
import dev.cairn.jmh.report.Target;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** FileDatabase on a large tree. */
final class FilesSuite {
    private static final String HEAP = "128m";

    private FilesSuite() {}

    static void run(Scale scale, Report report) throws IOException {
        int count = scale.pick(1_000_000, 300_000, 2000);
        Path root = Trees.synthetic(count);
        Path smallRoot = Trees.synthetic(scale.pick(10_000, 10_000, 1000));
        try {
            Timing.Contender open = StartUp.discounted(scale, count, FilesSuite::opening);
            open.time();
            // Like the opening, this reads each name and its type from the listing, and asks for no file's status.
            Command find = Command.of("find", root, "-printf", "%y%p");
            List<Samples> times = Timing.inTurns(scale, open, find);
            report.add("opening, %,d items".formatted(count), times.get(0), "find", times.get(1), Target.atMost(2));

            JmhCase large = JmhCase.of(FilesBenchmark.class, "getParent")
                    .with("root", root)
                    .heap(HEAP);
            JmhCase map = large.method("hashMap").with("withMap", true).heap("1g");
            times = JmhCase.inTurns(scale, map, large, large.method("locateRelative"));
            report.add("getParent", times.get(1), "HashMap", times.get(0), Target.atMost(3));
            report.add("locateRelative", times.get(2), "HashMap", times.get(0), Target.atMost(3));
            times = JmhCase.inTurns(scale, large.method("getByParent"), map.method("hashMapOfLists"));
            report.add("getByParent", times.get(0), "HashMap of lists", times.get(1), Target.atMost(3));
            for (String method : List.of("writeNew", "renameDirectory")) {
                times = JmhCase.inTurns(
                        scale, large.method(method), large.method(method).with("root", smallRoot));
                report.addCheck(method, times.get(0), "at 10,000 items", times.get(1), Target.atMost(2));
            }
        } finally {
            // Other suites scan the same trees.
            for (Path tree : List.of(root, smallRoot, Trees.synthetic(StartUp.FEW_ENTRIES))) {
                Command.of("rm", "-rf", tree.resolve(".cairn")).time();
            }
        }
    }

    private static Command opening(int items) throws IOException {
        return Command.cairn("files", "locate", Trees.synthetic(items), "volume100000")
                .withHeap(HEAP);
    }
}
