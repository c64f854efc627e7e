package dev.cairn.tools.snapshot.query;

import static dev.cairn.dbfile.query.Criterion.Case.INSENSITIVE;
import static dev.cairn.dbfile.query.Criterion.Case.SENSITIVE;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.export.EntryPrinter.Columns;
import dev.cairn.dbfile.query.Criterion;
import dev.cairn.dbfile.query.Search;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.snapshot.DigestChecks;
import dev.cairn.tools.snapshot.MappedSnapshots;
import dev.cairn.tools.snapshot.PathOptions;
import dev.cairn.tools.snapshot.SnapshotArguments;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

public final class SearchCommand extends Subcommand {
    private final Supplier<List<Path>> operands = SnapshotArguments.operands(syntax);
    private final List<Supplier<List<Criterion>>> terms = new ArrayList<>();
    private final Set<String> globs = new LinkedHashSet<>();
    private final Supplier<List<Criterion>> digests = term(
            "-s --hash",
            "HEX",
            text -> Criterion.digestPrefix(noteDigest(text)),
            "The digest begins with HEX. Digests are then printed.");
    private final BooleanSupplier more = syntax.flag("-m --more", "Print ID, size, quoted path, mode and time.");
    private final PathOptions paths = new PathOptions(syntax);
    private final Supplier<Optional<String>> under = syntax.option(
            "--under", "PATH", SearchTerms::path, "Only PATH and what is below it: relative to the root, or absolute.");
    private final Supplier<Optional<Search.Order>> order =
            syntax.option("--sort", "size|time", SearchTerms::order, "Print the largest or the newest first.");
    private final Supplier<Optional<Long>> limit =
            syntax.option("--limit", "N", Syntax.number(0, Long.MAX_VALUE), "Stop after N entries, of all snapshots.");
    private final BooleanSupplier count = syntax.flag("--count", "Print only how many entries there are.");
    private final BooleanSupplier json = syntax.flag("--json", "Print JSON.");
    private int mostDigestDigits;

    public SearchCommand() {
        super(new Syntax(
                        "search",
                        "Print the entries that meet all the criteria.",
                        "With several snapshots, each line begins with the name of its own. See 'cairn index' for speed.")
                .examples(
                        "cairn search photos.ajfs --iname '*.jpg' --size +5M",
                        "cairn search disks/*.ajfs --hash 9f86d081",
                        "cairn search --under projects --type f --sort size --limit 10 -m",
                        "cairn search --type f --after 30D -e '^projects/.*\\.java$'"));
        term("-e --exp", "REGEX", text -> Criterion.pathRegex(text, SENSITIVE), "REGEX is found in the relative path.");
        term("-i --iexp", "REGEX", text -> Criterion.pathRegex(text, INSENSITIVE), "Like --exp, in any case.");
        term("-n --name", "GLOB", text -> Criterion.nameGlob(noteGlob(text), SENSITIVE), "The name matches GLOB.");
        term("--iname", "GLOB", text -> Criterion.nameGlob(noteGlob(text), INSENSITIVE), "Like --name, in any case.");
        term(
                "-p --path",
                "GLOB",
                text -> Criterion.pathGlob(noteGlob(text), SENSITIVE),
                "The relative path matches GLOB.");
        term("--ipath", "GLOB", text -> Criterion.pathGlob(noteGlob(text), INSENSITIVE), "Like --path, in any case.");
        term("-t --type", "TYPES", SearchTerms::types, "Any of: d directory, f file, l link, p pipe, s socket.");
        term("--size", "[+-]N[kmgtp]", SearchTerms::size, "The size is N, more (+) or less (-), in SI units.");
        term(
                "-a --after",
                "TIME",
                text -> Criterion.modifiedAfter(SearchTerms.time(text, Instant.now())),
                "Modified after a date, a date and time, a time today, or N with s m h D M Y ago. UTC by default.");
        term(
                "-b --before",
                "TIME",
                text -> Criterion.modifiedBefore(SearchTerms.time(text, Instant.now())),
                "Modified before TIME.");
        term("--id", "HEX", Criterion::idPrefix, "The ID begins with HEX.");
    }

    private Supplier<List<Criterion>> term(String names, String label, Syntax.Parser<Criterion> parser, String help) {
        terms.add(syntax.repeated(names, label, parser, help));
        return terms.getLast();
    }

    private String noteGlob(String glob) {
        globs.add(glob);
        return glob;
    }

    private String noteDigest(String hex) {
        mostDigestDigits = Math.max(mostDigestDigits, hex.length());
        return hex;
    }

    @Override
    protected int run(Console console) throws IOException {
        List<Path> files = operands.get();
        try {
            return MappedSnapshots.readAll(files, open -> {
                for (Path file : files) {
                    open.add(Snapshot.open(file));
                }
                return search(open.all(), console);
            });
        } catch (SnapshotFormatException damage) {
            for (Throwable inAnotherSnapshot : damage.getSuppressed()) {
                console.complain(String.valueOf(inAnotherSnapshot.getMessage()));
            }
            throw damage;
        }
    }

    private int search(List<Snapshot> snapshots, Console console) throws IOException {
        if (isByDigest()
                && snapshots.stream().allMatch(one -> one.hashAlgorithm().isEmpty())) {
            DigestChecks.requireHashTable(snapshots.getFirst());
        }
        Criterion criterion = criterion();
        for (String glob : globs) {
            SearchTerms.pitfallIn(glob).ifPresent(pitfall -> console.complain("'" + glob + "': " + pitfall));
        }
        Search search = Search.ofEach(snapshot -> scopeIn(snapshot).and(criterion))
                .orderedBy(order.get().orElse(Search.Order.FILE))
                .limit(limit.get().orElse(Long.MAX_VALUE));
        SearchPrinter printer = new SearchPrinter(search, snapshots, paths, console.out());
        print(printer, snapshots.size() > 1);
        if (printer.matchCount() == 0 && under.get().isPresent() && !anyHasScope(snapshots)) {
            String where = snapshots.size() > 1
                    ? "any of the snapshots"
                    : PathText.of(snapshots.getFirst().file());
            console.complain(under.get().get() + ": not in " + where);
            return ExitStatus.FAILED;
        }
        boolean incomplete = false;
        for (Snapshot snapshot : snapshots) {
            if (isByDigest()) {
                incomplete |= DigestChecks.warnOfUnsearched(snapshot, mostDigestDigits, console);
            } else if (json.getAsBoolean() && !count.getAsBoolean()) {
                incomplete |= DigestChecks.warnOfUnchecked(snapshot, console);
            }
        }
        for (Snapshot snapshot : printer.withDigestsLeftOut()) {
            incomplete |= DigestChecks.warnOfDamaged(snapshot, "they were left out", console);
        }
        return incomplete ? ExitStatus.INCOMPLETE : ExitStatus.DONE;
    }

    private boolean isByDigest() {
        return !digests.get().isEmpty();
    }

    private Criterion criterion() {
        List<Criterion> criteria = new ArrayList<>();
        terms.forEach(term -> criteria.addAll(term.get()));
        if (isByDigest()) {
            criteria.add(Criterion.damagedDigest().negate());
        }
        return criteria.stream().reduce(Criterion.under(BytePath.ROOT), Criterion::and);
    }

    /** The criterion for --under. A directory above the root matches every entry, and any other outside it none. */
    private Criterion scopeIn(Snapshot snapshot) {
        String typed = under.get().orElse(".");
        boolean holdsRoot = SnapshotArguments.holdsRoot(snapshot, typed);
        return Criterion.under(holdsRoot ? BytePath.ROOT : SnapshotArguments.storedPath(snapshot, typed));
    }

    private boolean anyHasScope(List<Snapshot> snapshots) throws IOException {
        return Search.ofEach(this::scopeIn).limit(1).count(snapshots) > 0;
    }

    private void print(SearchPrinter printer, boolean namingSnapshots) throws IOException {
        if (json.getAsBoolean() && count.getAsBoolean()) {
            printer.printJsonCounts();
        } else if (json.getAsBoolean()) {
            printer.printJson();
        } else if (count.getAsBoolean()) {
            printer.printCount();
        } else if (more.getAsBoolean()) {
            printer.printLines(isByDigest() ? Columns.DETAILS_AND_DIGEST : Columns.DETAILS, namingSnapshots);
        } else {
            printer.printLines(isByDigest() ? Columns.DIGEST_AND_PATH : Columns.PATH, namingSnapshots);
        }
    }
}
