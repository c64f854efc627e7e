package dev.cairn.tools.snapshot.query;

import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Duplicates;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.snapshot.CompanionFiles;
import dev.cairn.tools.snapshot.DigestChecks;
import dev.cairn.tools.snapshot.MappedSnapshots;
import dev.cairn.tools.snapshot.SnapshotArguments;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

public final class DupesCommand extends Subcommand {
    private final Supplier<List<Path>> operands = syntax.operands(
            "[DB...]",
            "0..*",
            RawArguments::toPath,
            "The snapshot (default: ./db.ajfs). With several: what they share.");
    private final BooleanSupplier directories = syntax.flag("-d --dirs", "Find the topmost equal directories instead.");
    private final BooleanSupplier tree = syntax.flag("-t --tree", "Like --dirs, and draw what they hold.");
    private final Supplier<Optional<Long>> minSize =
            syntax.option("--min-size", "N[kmgtp]", SearchTerms::bytes, "Leave out what is smaller.");
    private final BooleanSupplier largestFirst = syntax.flag("--largest-first", "Sort by size, not by digest.");
    private final BooleanSupplier hardLinks =
            syntax.flag("--hard-links", "List every name of a file, and files that only have several names.");
    private final BooleanSupplier json = syntax.flag("--json", "Print JSON.");

    public DupesCommand() {
        super(new Syntax(
                        "dupes",
                        "Find files or directories with the same content.",
                        "Empty files are left out. Hard links and bind mounts are one file, listed once.")
                .examples(
                        "cairn dupes --min-size 10M --largest-first photos.ajfs",
                        "cairn dupes --dirs laptop.ajfs backup.ajfs"));
    }

    @Override
    protected int run(Console console) throws IOException {
        List<Path> files = operands.get().isEmpty() ? List.of(SnapshotArguments.defaultFile()) : operands.get();
        long minBytes = minSize.get().orElse(0L);
        return MappedSnapshots.readAll(files, open -> {
            for (Path file : files) {
                CompanionFiles.warnIfIgnored(open.add(Snapshot.open(file)), console);
            }
            return find(open.all(), minBytes, console);
        });
    }

    private int find(List<Snapshot> snapshots, long minBytes, Console console) throws IOException {
        Duplicates duplicates = Duplicates.sharedBy(snapshots)
                .minBytes(minBytes)
                .largestFirst(largestFirst.getAsBoolean())
                .hardLinks(hardLinks.getAsBoolean());
        boolean ofDirectories = directories.getAsBoolean() || tree.getAsBoolean();
        DupesPrinter printer = new DupesPrinter(snapshots, console.out());
        if (json.getAsBoolean()) {
            printer.printJson(duplicates, ofDirectories);
        } else if (ofDirectories) {
            printer.printDirectories(duplicates, tree.getAsBoolean());
        } else {
            printer.printFiles(duplicates);
        }
        console.out().flush();
        return warnOfLimits(snapshots, console);
    }

    private static int warnOfLimits(List<Snapshot> snapshots, Console console) throws IOException {
        int status = ExitStatus.DONE;
        for (Snapshot snapshot : snapshots) {
            String name = PathText.of(snapshot.file());
            if (snapshot.hashAlgorithm().isEmpty()) {
                console.complain(name + ": has no hash table, so only names were compared; the content may differ");
            } else if (DigestChecks.warnOfUnfoundDuplicates(snapshot, console)) {
                status = ExitStatus.INCOMPLETE;
            }
            if (snapshot.hasLostCompanion()) {
                status = ExitStatus.INCOMPLETE;
            }
            CompanionFiles.warnOfUnseen(snapshot, console);
            for (Snapshot earlier : snapshots.subList(0, snapshots.indexOf(snapshot))) {
                if (rootContains(earlier, snapshot) || rootContains(snapshot, earlier)) {
                    // With companions, a file that is in both snapshots is recognised, unless its inode has changed.
                    boolean known = snapshot.companion().isPresent()
                            && earlier.companion().isPresent();
                    console.complain(name + ": its root overlaps that of " + PathText.of(earlier.file())
                            + "; if they are one disk, a file " + (known ? "may be" : "is")
                            + " listed as its own copy");
                }
            }
        }
        return status;
    }

    private static boolean rootContains(Snapshot outer, Snapshot inner) {
        return !SnapshotArguments.storedPath(outer, inner.origin().root().toString())
                .equals(inner.origin().root());
    }
}
