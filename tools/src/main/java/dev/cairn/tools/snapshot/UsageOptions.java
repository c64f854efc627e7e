package dev.cairn.tools.snapshot;

import dev.cairn.dbfile.Companion;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.DiskUsage;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What {@code du} and {@code report} share: how to count, what to compare with, and what must be said about that. */
final class UsageOptions {
    private final BooleanSupplier apparent;
    private final Supplier<Optional<Path>> since;

    interface Reader {
        int read(Snapshot snapshot, @Nullable Snapshot earlier) throws IOException;
    }

    UsageOptions(Syntax syntax) {
        apparent = syntax.flag("--apparent", "Count lengths, not space on disk.");
        since = syntax.option(
                "--since", "FILE", RawArguments::toPath, "Show what grew and shrank since this earlier snapshot.");
    }

    int read(Path file, Console console, Reader reader) throws IOException {
        List<Path> files = new ArrayList<>(List.of(file));
        since.get().ifPresent(files::add);
        return MappedSnapshots.reportingFaults(files, () -> {
            try (OpenSnapshots open = new OpenSnapshots()) {
                for (Path each : files) {
                    CompanionFiles.warnIfIgnored(open.add(Snapshot.open(each)), console);
                }
                return reader.read(
                        open.all().getFirst(), files.size() > 1 ? open.all().getLast() : null);
            }
        });
    }

    DiskUsage.Builder builder(Snapshot snapshot, @Nullable Snapshot earlier) {
        DiskUsage.Builder builder = DiskUsage.of(snapshot).apparent(apparent.getAsBoolean());
        return earlier == null ? builder : builder.since(earlier);
    }

    /** What someone must know so as not to misread the figures. */
    static List<String> caveats(DiskUsage usage, Snapshot snapshot, @Nullable Snapshot earlier) {
        List<String> caveats = new ArrayList<>();
        if (!usage.countsLinksOnce()) {
            Snapshot bare = earlier == null || snapshot.companion().isEmpty() ? snapshot : earlier;
            caveats.add(
                    PathText.of(bare.file()) + " has no companion file, so " + (earlier == null ? "sizes" : "changes")
                            + " are apparent lengths, not space on disk, and each hard link counts");
        } else if (usage.countsLengths()) {
            caveats.add("sizes are apparent lengths, not space on disk");
        }
        long unknown = usage.countEntriesWithoutDetails();
        if (unknown > 0) {
            caveats.add(Units.count(unknown, "entry", "entries")
                    + " that an update kept from a snapshot without a companion file went by length");
        }
        if (earlier != null
                && earlier.origin().created().isAfter(snapshot.origin().created())) {
            caveats.add(PathText.of(earlier.file()) + " is the later snapshot, so what has grown is shown as shrunk");
        }
        if (earlier != null && usage.countsLinksOnce() && !filtersOf(earlier).equals(filtersOf(snapshot))) {
            caveats.add("the scans had different filters, so what only one left out is shown as a change");
        }
        return caveats;
    }

    private static List<?> filtersOf(Snapshot snapshot) {
        Companion scan = snapshot.companion().orElseThrow();
        return List.of(scan.includes(), scan.excludes(), scan.hasCustomFilter(), scan.oneFileSystem());
    }
}
