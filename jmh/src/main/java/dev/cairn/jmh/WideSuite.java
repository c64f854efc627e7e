package dev.cairn.jmh;

import dev.cairn.dbfile.Entry;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.jmh.data.DataSetCache;
import dev.cairn.jmh.data.SyntheticSnapshots;
import dev.cairn.jmh.harness.Answers;
import dev.cairn.jmh.harness.Command;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.report.Report;
import dev.cairn.jmh.report.Samples;
import dev.cairn.jmh.report.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Writes and reads real files whose entries lie past 2 GiB and past 4 GiB. It needs 8 GB of disk for a while. */
final class WideSuite {
    private static final int NARROW = 1;
    private static final int WIDE = 0x8001;

    private WideSuite() {}

    static void run(Scale scale, Report report) throws IOException {
        if (scale == Scale.FULL) {
            writeAndCheck(24_000_000, NARROW, 2L << 30, report);
            writeAndCheck(44_000_000, WIDE, 4L << 30, report);
        } else {
            writeAndCheck(3000, NARROW, 0, new Report());
        }
    }

    private static void writeAndCheck(long entries, int version, long boundary, Report report) throws IOException {
        Path file = DataSetCache.scratch("wide.ajfs");
        SyntheticSnapshots.write(file, entries);
        try (Snapshot snapshot = Snapshot.open(file)) {
            Answers.requireEqual(snapshot.version(), version, "the version");
            long tableBytes = entries * (version == WIDE ? 28 : 24) + snapshot.fileCount() * 36;
            Answers.requireEqual(snapshot.sizeBytes() - tableBytes > boundary, true, "where the entries end");
            for (long index = entries - 1; index >= 0; index -= 997) {
                Entry entry = snapshot.entry(index);
                Answers.requireEqual(snapshot.find(entry.path()), Optional.of(entry), "a lookup");
                if (entry.type() == FileType.REGULAR_FILE) {
                    Answers.requireEqual(
                            entry.digest(), Optional.of(SyntheticSnapshots.digest(entries, index)), "a digest");
                }
            }
        }
        Answers.requireEqual(ReadSuite.countLines("list", file), entries, "the number of lines");
        Command.cairn("info", file).withHeap(ReadSuite.HEAP).time();
        ReadSuite.lookup(file).time();
        Samples check = timeOnce(Command.cairn("check", file).withHeap(ReadSuite.HEAP));
        String work = "check, %s, %.1f GB".formatted(version == WIDE ? "wide" : "version 1", Files.size(file) / 1e9);
        report.addCheck(work, check, "cksum", timeOnce(Command.of("cksum", file)), Target.atMost(10));
        Files.delete(file);
        Files.delete(Path.of(file + ".idx"));
    }

    private static Samples timeOnce(Command command) throws IOException {
        return Samples.of(Samples.Unit.NANOSECONDS, (double) command.time());
    }
}
