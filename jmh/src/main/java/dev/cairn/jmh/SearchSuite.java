package dev.cairn.jmh;

import static dev.cairn.jmh.ReadSuite.inSmallHeap;

import dev.cairn.dbfile.Entry;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Criterion;
import dev.cairn.jmh.data.DataSetCache;
import dev.cairn.jmh.data.Names;
import dev.cairn.jmh.data.SyntheticSnapshots;
import dev.cairn.jmh.harness.Answers;
import dev.cairn.jmh.harness.Command;
import dev.cairn.jmh.harness.JmhCase;
import dev.cairn.jmh.harness.Scale;
import dev.cairn.jmh.harness.StartUp;
import dev.cairn.jmh.harness.Timing;
import dev.cairn.jmh.report.Report;
import dev.cairn.jmh.report.Samples;
import dev.cairn.jmh.report.Target;
import dev.cairn.jmh.snapshot.SearchBenchmark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Times searches of a huge snapshot in a small heap, with its index and without, and the joins by digest. */
final class SearchSuite {
    private static final int ID_TABLE_BYTES_PER_ENTRY = 16;

    private final Names names;
    private final Scale scale;
    private final Report report;
    private final int entries;
    private final String label;

    /** Only the rare name has this, in some letter case. */
    private final String rareText;

    private final String rareRegex;

    private SearchSuite(Names names, Scale scale, Report report) {
        this.names = names;
        this.scale = scale;
        this.report = report;
        this.entries = ReadSuite.entries(scale);
        this.label = names == Names.HEX ? "hex names: " : "real names: ";
        this.rareText = names == Names.HEX ? "c0ffee15dead" : "invoice-2024";
        this.rareRegex = names == Names.HEX ? "c0ffee15.*beef0dd" : "invoice-[0-9]+.*\\.pdf$";
    }

    static void realNames(Scale scale, Report report) throws IOException {
        new SearchSuite(Names.SYSTEM, scale, report).run();
    }

    static void hexNames(Scale scale, Report report) throws IOException {
        new SearchSuite(Names.HEX, scale, report).run();
    }

    private void run() throws IOException {
        Path file = SyntheticSnapshots.original(names, entries);
        Path plocate = indexes(file);
        rareSearches(file);
        searchesInTheLibrary(file, plocate);
        withoutIndex(file);
        coldLookup(file);
    }

    /** Times the writing of both indexes, and returns plocate's. That gets its paths ready made, as a list. */
    private Path indexes(Path file) throws IOException {
        Path list = DataSetCache.get(
                names.dataSet(entries) + ".txt",
                path -> Command.shell("\"$1\" list --full \"$2\" >\"$3\"", Command.launcher(), file, path)
                        .time());
        Path plocate = DataSetCache.scratch("plocate.db");
        Command build = Command.shell("PATH=$PATH:/usr/sbin plocate-build -p -l 0 \"$1\" \"$2\"", list, plocate);
        Timing.Contender index = StartUp.discounted(
                scale, entries, size -> inSmallHeap("index", SyntheticSnapshots.original(names, size)));
        List<Samples> times = Timing.inTurns(scale, scale.pick(2, 1, 1), index, build);
        report.add(label + "writing the index", times.get(0), "plocate-build", times.get(1), Target.atMost(1));

        double perEntry = (double) Files.size(Path.of(file + ".idx")) / entries - ID_TABLE_BYTES_PER_ENTRY;
        Target target = names == Names.SYSTEM ? Target.atMost(1) : Target.SHOW_COST;
        report.addCheck(label + "index per entry, beyond IDs", bytes(perEntry), "the allowance", bytes(24), target);
        return plocate;
    }

    private void rareSearches(Path file) throws IOException {
        Path few = SyntheticSnapshots.original(names, StartUp.FEW_ENTRIES);
        againstFew("a rare name by glob", "--iname", "*" + rareText + "*", "*" + rareText + "*", file, few);
        againstFew("a rare name by regex", "--iexp", rareRegex, rareRegex, file, few);
        againstFew("a digest", "--hash", lonelyDigest(file), lonelyDigest(few), file, few);
    }

    private void againstFew(String work, String flag, String value, String valueInFew, Path file, Path few)
            throws IOException {
        Command ours = inSmallHeap("search", file, flag, value);
        Command small = inSmallHeap("search", few, flag, valueInFew);
        Answers.requireEqual(
                ours.output().lines().count(), small.output().lines().count(), "the number of matches");
        List<Samples> times = Timing.inTurns(scale, scale.pick(21, 5, 1), ours, small);
        report.addCheck(
                label + work + ", whole process", times.get(0), "on 30 entries", times.get(1), Target.atMost(1.25));
    }

    /** plocate is given the plain text in every case, since that is its fastest way to the same file. */
    private void searchesInTheLibrary(Path file, Path database) throws IOException {
        Command plocate = Command.of("plocate", "-d", database, "-i", rareText);
        Answers.requireEqual(
                inSmallHeap("search", file, "--full", "--iexp", rareRegex).output(), plocate.output(), "the rare file");
        Command search = inSmallHeap("search", file, "--full", "--iname", "*" + rareText + "*");
        List<Samples> processes = Timing.inTurns(scale, scale.pick(21, 5, 1), search, plocate);
        Samples peer = processes.get(1);
        report.add(label + "a rare name, whole process", processes.get(0), "plocate", peer, Target.SHOW_COST);
        JmhCase glob =
                JmhCase.of(SearchBenchmark.class, "glob").with("file", file).heap(ReadSuite.HEAP);
        List<Samples> times = JmhCase.inTurns(
                scale,
                glob.with("pattern", "*" + rareText + "*"),
                glob.method("regex").with("pattern", rareRegex),
                glob.method("digest").with("pattern", lonelyDigest(file)));
        List<String> kinds = List.of("glob", "regex", "digest");
        for (int i = 0; i < kinds.size(); i++) {
            report.add(
                    label + kinds.get(i) + " in the library", times.get(i), "a run of plocate", peer, Target.faster(1));
        }
    }

    private void withoutIndex(Path file) throws IOException {
        Path bare = Files.createLink(DataSetCache.scratch("bare.ajfs"), file);
        Path edited = SyntheticSnapshots.edited(names, entries);
        List<Work> works = List.of(
                new Work("glob, no index", 5, inSmallHeap("search", bare, "--iname", "*" + rareText + "*")),
                new Work("regex, no index", 5, inSmallHeap("search", bare, "--iexp", rareRegex)),
                new Work("glob without a trigram", 5, inSmallHeap("search", file, "--iname", "*a?b?c?d?e*")),
                new Work("regex without a trigram", 5, inSmallHeap("search", file, "--iexp", "a.b.c.d.e")),
                new Work("dupes, a tenth duplicated", 9, inSmallHeap("dupes", bare)),
                new Work("tosync --hash", 15, inSmallHeap("tosync", "--hash", bare, edited)));
        List<Timing.Contender> contenders = new ArrayList<>();
        for (Work work : works) {
            contenders.add(StartUp.discounted(scale, work.command, onFewEntries(work.command)));
        }
        contenders.add(Command.of("cksum", file));
        List<Samples> times = Timing.inTurns(scale, contenders.toArray(Timing.Contender[]::new));
        for (int i = 0; i < works.size(); i++) {
            Work work = works.get(i);
            report.addCheck(label + work.name, times.get(i), "cksum", times.getLast(), Target.atMost(work.timesCksum));
        }
        Files.delete(bare);
    }

    private Command onFewEntries(Command command) throws IOException {
        String few = SyntheticSnapshots.original(names, StartUp.FEW_ENTRIES).toString();
        List<String> words = command.words().stream()
                .map(word -> word.endsWith(".ajfs") ? few : word)
                .toList();
        return new Command(words, command.javaOptions());
    }

    /** Drops both files from the page cache, and asks the kernel how much the command then read from the disk. */
    private void coldLookup(Path file) throws IOException {
        String script = """
                for file in "$2" "$2.idx"; do dd if="$file" iflag=nocache count=0 status=none; done
                "$1" lookup "$2" "$3" >/dev/null
                sed -n 's/^read_bytes: //p' /proc/$$/io
                """;
        Command lookup =
                Command.shell(script, Command.launcher(), file, rareEntry(file).path());
        // The kernel counts the program's own files too, so a first run brings those into the cache.
        lookup.time();
        double read = Double.parseDouble(lookup.output().strip());
        report.addCheck(label + "read for a cold lookup", bytes(read), "the allowance", bytes(1e6), Target.atMost(1));
    }

    private Entry rareEntry(Path file) throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            EntryCursor match = Criterion.nameGlob(names == Names.HEX ? Names.RARE_HEX_NAME : Names.RARE_SYSTEM_NAME)
                    .search(snapshot);
            Answers.requireEqual(match.next(), true, "whether the rare name is there");
            return match.entry();
        }
    }

    /** The digest of a file in the middle that has no duplicate. */
    private static String lonelyDigest(Path file) throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            long half = snapshot.entryCount() / 2;
            EntryCursor entry = snapshot.cursor(half, snapshot.entryCount());
            while (entry.next()) {
                if (entry.hasDigest() && !SyntheticSnapshots.mayHaveDuplicate(snapshot.entryCount(), entry.index())) {
                    return entry.entry().digest().orElseThrow().toString();
                }
            }
            throw new IllegalStateException(file + " has no file without a duplicate");
        }
    }

    private static Samples bytes(double count) {
        return Samples.of(Samples.Unit.BYTES, count);
    }

    private record Work(String name, double timesCksum, Command command) {}
}
