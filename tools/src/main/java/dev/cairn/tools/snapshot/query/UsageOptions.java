package dev.cairn.tools.snapshot.query;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Companion;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.DiskUsage;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.Units;
import dev.cairn.tools.snapshot.CompanionFiles;
import dev.cairn.tools.snapshot.MappedSnapshots;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What {@code du} and {@code report} share: how to count, what to compare with, and the warnings about both. */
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
        return MappedSnapshots.readAll(files, open -> {
            boolean lost = false;
            for (Path each : files) {
                lost |= CompanionFiles.warnIfIgnored(open.add(Snapshot.open(each)), console);
            }
            int status = reader.read(
                    open.all().getFirst(), files.size() > 1 ? open.all().getLast() : null);
            return status == ExitStatus.DONE && lost ? ExitStatus.INCOMPLETE : status;
        });
    }

    DiskUsage.Builder builder(Snapshot snapshot, @Nullable Snapshot earlier) {
        DiskUsage.Builder builder = DiskUsage.of(snapshot).apparent(apparent.getAsBoolean());
        return earlier == null ? builder : builder.since(earlier);
    }

    /** Warnings against misreading the figures. A report may be mailed, so they omit a snapshot file's directory. */
    static List<String> caveats(DiskUsage usage, Snapshot snapshot, @Nullable Snapshot earlier) {
        List<String> caveats = new ArrayList<>();
        if (!usage.countsLinksOnce()) {
            Snapshot bare = earlier == null || snapshot.companion().isEmpty() ? snapshot : earlier;
            caveats.add(nameOf(bare) + " has no companion file to go by, so " + (earlier == null ? "sizes" : "changes")
                    + " are apparent lengths, not space on disk, and each hard link counts");
        } else if (usage.countsLengths()) {
            caveats.add("sizes are apparent lengths, not space on disk");
        }
        if (snapshot.companion().filter(Companion::isFiltered).isPresent()) {
            caveats.add("the scan was told to leave some paths or other file systems out");
        }
        long kept = usage.countKeptEntries();
        if (kept > 0) {
            caveats.add("the last update could not see " + Units.count(kept, "entry", "entries")
                    + ", for which the sizes of an earlier scan are counted");
        }
        if (earlier != null) {
            addCaveatsOfComparison(snapshot, earlier, caveats);
        }
        return caveats;
    }

    private static void addCaveatsOfComparison(Snapshot snapshot, Snapshot earlier, List<String> caveats) {
        if (!earlier.origin().root().equals(snapshot.origin().root())) {
            caveats.add("the changes are from another root: " + earlier.origin().root());
        }
        if (earlier.origin().created().isAfter(snapshot.origin().created())) {
            caveats.add(nameOf(earlier) + " is the later snapshot, so what has grown is shown as shrunk");
        }
        boolean filtersAreKnown =
                earlier.companion().isPresent() && snapshot.companion().isPresent();
        if (filtersAreKnown && !filtersOf(earlier).equals(filtersOf(snapshot))) {
            caveats.add("the scans had different filters, so what only one left out is shown as a change");
        }
    }

    private static BytePath nameOf(Snapshot snapshot) {
        return BytePath.of(snapshot.file()).name();
    }

    private static List<?> filtersOf(Snapshot snapshot) {
        Companion scan = snapshot.companion().orElseThrow();
        return List.of(scan.includes(), scan.excludes(), scan.hasCustomFilter(), scan.oneFileSystem());
    }
}
