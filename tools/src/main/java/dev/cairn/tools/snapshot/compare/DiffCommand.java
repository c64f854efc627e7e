package dev.cairn.tools.snapshot.compare;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Change;
import dev.cairn.dbfile.query.Diff;
import dev.cairn.dbfile.query.Visitor;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Json;
import dev.cairn.tools.cli.Output;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.snapshot.CompanionFiles;
import dev.cairn.tools.snapshot.DigestChecks;
import dev.cairn.tools.snapshot.SnapshotArguments;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

public final class DiffCommand extends Subcommand {
    private final Supplier<List<String>> operands = syntax.operands(
            "[LEFT] [RIGHT]",
            "0..2",
            text -> text,
            "Each a snapshot or a directory (default: ./db.ajfs, and the root of LEFT).");
    private final Supplier<List<String>> includes = syntax.repeated(
            "-i --include",
            "FLAGS",
            ChangeFlags::parseFilter,
            "Show only lines with all of FLAGS: - + ~ d f m s l x o.");
    private final Supplier<List<String>> excludes =
            syntax.repeated("-e --exclude", "FLAGS", ChangeFlags::parseFilter, "Hide lines with all of FLAGS.");
    private final BooleanSupplier stats = syntax.flag("-s --stats", "Also print counts.");
    private final BooleanSupplier onlyStats = syntax.flag("-o --only-stats", "Print only the counts.");
    private final BooleanSupplier moves = syntax.flag("--moves", "Pair removed and added files with equal digests.");
    private final BooleanSupplier owners =
            syntax.flag("--owners", "Also show a change of owner or group, as o in a sixth column.");
    private final BooleanSupplier exitCode =
            syntax.flag("--exit-code", "Exit 1 if there is a difference, and 3 if that is in doubt.");
    private final BooleanSupplier json = syntax.flag("--json", "Print JSON.");

    private boolean withOwners;
    private DiffStatistics statistics = new DiffStatistics(false);
    private Predicate<Change> shown = _ -> true;
    private UnreadablePaths unreadablePaths = new UnreadablePaths(Set.of(), Set.of());
    private boolean inDoubt;

    public DiffCommand() {
        super(new Syntax(
                        "diff",
                        "Compare two snapshots or directories.",
                        "A line begins with d or f, then ---- removed, ++++ added, >>>> moved,",
                        "or what changed: m mode, s size, l time, x digest or link target.")
                .examples(
                        "cairn diff photos.ajfs",
                        "cairn diff --moves last-year.ajfs photos.ajfs",
                        "cairn diff -i f- --exit-code photos.ajfs /mnt/backup/Pictures"));
    }

    @Override
    protected int run(Console console) throws IOException {
        List<String> paths = operands.get();
        List<String> wanted = withoutEmpty(includes.get());
        List<String> unwanted = withoutEmpty(excludes.get());
        // A filter on owners implies --owners. It would otherwise match nothing, which reads as "no difference".
        withOwners = owners.getAsBoolean()
                || Stream.concat(wanted.stream(), unwanted.stream()).anyMatch(filter -> filter.contains("o"));
        statistics = new DiffStatistics(withOwners);
        shown = change -> (wanted.isEmpty() || matchesAny(wanted, change)) && !matchesAny(unwanted, change);
        return ComparisonInputs.compare(
                paths.isEmpty() ? SnapshotArguments.defaultFile() : RawArguments.toPath(paths.getFirst()),
                paths.size() == 2
                        ? RawArguments.toPathUnlessEmpty(paths.getLast()).orElse(null)
                        : null,
                moves.getAsBoolean() ? ComparisonInputs.Digests.ALWAYS : ComparisonInputs.Digests.NEVER,
                ComparisonInputs.Scope.AS_SCANNED,
                console,
                (left, right, unreadable) -> {
                    unreadablePaths = unreadable;
                    return report(left, right, console);
                });
    }

    @Override
    protected int statusOnClosedPipe() {
        return status();
    }

    /** An empty filter matches every change, so an unset variable after -e would hide all changes. */
    private static List<String> withoutEmpty(List<String> filters) {
        return filters.stream().filter(filter -> !filter.isEmpty()).toList();
    }

    private static boolean matchesAny(List<String> filters, Change change) {
        return filters.stream().anyMatch(filter -> ChangeFlags.matches(filter, change));
    }

    private int report(Snapshot left, Snapshot right, Console console) throws IOException {
        Output out = console.out();
        if (json.getAsBoolean()) {
            Json.print(out, generator -> {
                generator.writeArrayFieldStart("changes");
                long unchanged = compare(left, right, console, change -> write(change, generator));
                generator.writeEndArray();
                statistics.write(unchanged, generator);
            });
        } else {
            long unchanged = compare(left, right, console, change -> print(change, out));
            if (stats.getAsBoolean() || onlyStats.getAsBoolean()) {
                statistics.print(unchanged, out);
            }
        }
        return status();
    }

    private int status() {
        if (!exitCode.getAsBoolean()) {
            return ExitStatus.DONE;
        }
        if (statistics.isEmpty()) {
            return inDoubt || !unreadablePaths.isEmpty() ? ExitStatus.INCOMPLETE : ExitStatus.DONE;
        }
        return ExitStatus.FAILED;
    }

    /** Returns how many paths are unchanged. */
    private long compare(Snapshot left, Snapshot right, Console console, Visitor<Change> printer) throws IOException {
        boolean silent = onlyStats.getAsBoolean();
        RespellingWarning respellings = new RespellingWarning();
        Visitor<Change> visitor = found -> {
            if (found.kind() == Change.Kind.REMOVED || found.kind() == Change.Kind.MOVED) {
                respellings.consider(found.entry().path());
            }
            Change change = unreadablePaths.certainPartOf(found).orElse(null);
            if (change == null || !shown.test(change)) {
                return true;
            }
            statistics.add(change);
            return silent || printer.visit(change);
        };
        Diff.Totals totals = Diff.of(left, right)
                .byKind(true)
                .moves(moves.getAsBoolean())
                .owners(withOwners)
                .forEach(visitor);
        respellings.print(left, right, console);
        warnOfDoubts(left, right, totals, console);
        return totals.unchangedCount();
    }

    private void warnOfDoubts(Snapshot left, Snapshot right, Diff.Totals totals, Console console) throws IOException {
        inDoubt |= left.hasLostCompanion() || right.hasLostCompanion();
        inDoubt |= CompanionFiles.warnOfUnseen(left, console);
        inDoubt |= CompanionFiles.warnOfUnseen(right, console);
        if (withOwners && (left.companion().isEmpty() || right.companion().isEmpty())) {
            inDoubt = true;
            console.complain("a side has no companion file, so owners were not compared");
        }
        if (left.hashAlgorithm().isPresent()
                && right.hashAlgorithm().isPresent()
                && !left.hashAlgorithm().equals(right.hashAlgorithm())) {
            inDoubt = true;
            console.complain("the snapshots have different hash algorithms, so content was not compared");
        }
        if (totals.undecidedCount() > 0) {
            inDoubt = true;
            DigestChecks.warnOfUndecided(totals.undecidedCount(), left, right, console);
        }
    }

    private boolean print(Change change, Output out) throws IOException {
        out.text(ChangeFlags.of(change, withOwners) + " ").path(change.entry().path());
        if (change.kind() == Change.Kind.MOVED) {
            out.text(" -> ").path(change.right().orElseThrow().path());
        }
        out.line();
        return true;
    }

    private static boolean write(Change change, JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeStringField("change", change.kind().name().toLowerCase(Locale.ROOT));
        Json.writePath(json, "path", change.entry().path());
        if (change.kind() == Change.Kind.MOVED) {
            Json.writePath(json, "to", change.right().orElseThrow().path());
        }
        json.writeBooleanField("isDir", change.entry().type() == FileType.DIRECTORY);
        json.writeArrayFieldStart("fields");
        for (Change.Field field : change.fields()) {
            json.writeString(field.name().toLowerCase(Locale.ROOT));
        }
        json.writeEndArray();
        if (change.fields().contains(Change.Field.OWNER)) {
            write("leftOwner", change.leftOwner().orElseThrow(), json);
            write("rightOwner", change.rightOwner().orElseThrow(), json);
        }
        json.writeEndObject();
        return true;
    }

    private static void write(String field, Change.Owner owner, JsonGenerator json) throws IOException {
        json.writeObjectFieldStart(field);
        json.writeNumberField("uid", owner.ownerId());
        json.writeNumberField("gid", owner.groupId());
        json.writeEndObject();
    }
}
