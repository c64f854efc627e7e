package dev.cairn.tools.snapshot;

import static dev.cairn.dbfile.query.Criterion.Case.INSENSITIVE;
import static dev.cairn.dbfile.query.Criterion.Case.SENSITIVE;

import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.export.EntryPrinter;
import dev.cairn.dbfile.export.EntryPrinter.Columns;
import dev.cairn.dbfile.query.Criterion;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

public final class SearchCommand extends Subcommand {
    private final Supplier<Path> operand = SnapshotArguments.operand(syntax);
    private final List<Supplier<List<Criterion>>> terms = new ArrayList<>();
    private final Supplier<List<Criterion>> digests =
            term("-s --hash", "HEX", Criterion::digestPrefix, "The digest begins with HEX. Digests are then printed.");
    private final BooleanSupplier more = syntax.flag("-m --more", "Print ID, size, quoted path, mode and time.");
    private final PathOptions paths = new PathOptions(syntax);

    public SearchCommand() {
        super(new Syntax("search", "Print the entries that meet all the criteria.")
                .examples(
                        "cairn search photos.ajfs --iname '*.jpg' --size +5M",
                        "cairn search --type f --after 30D -e '^projects/.*\\.java$'"));
        term("-e --exp", "REGEX", text -> Criterion.pathRegex(text, SENSITIVE), "REGEX is found in the relative path.");
        term("-i --iexp", "REGEX", text -> Criterion.pathRegex(text, INSENSITIVE), "Like --exp, in any case.");
        term("-n --name", "GLOB", text -> Criterion.nameGlob(text, SENSITIVE), "The name matches GLOB.");
        term("--iname", "GLOB", text -> Criterion.nameGlob(text, INSENSITIVE), "Like --name, in any case.");
        term("-p --path", "GLOB", text -> Criterion.pathGlob(text, SENSITIVE), "The relative path matches GLOB.");
        term("--ipath", "GLOB", text -> Criterion.pathGlob(text, INSENSITIVE), "Like --path, in any case.");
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

    @Override
    protected int run(Console console) throws IOException {
        List<Criterion> criteria = new ArrayList<>();
        terms.forEach(term -> criteria.addAll(term.get()));
        return MappedSnapshots.read(operand.get(), snapshot -> search(snapshot, Criterion.allOf(criteria), console));
    }

    private int search(Snapshot snapshot, Criterion criterion, Console console) throws IOException {
        boolean byDigest = !digests.get().isEmpty();
        if (byDigest) {
            DigestChecks.requireHashTable(snapshot);
        }
        Columns details = byDigest ? Columns.DETAILS_AND_DIGEST : Columns.DETAILS;
        Columns brief = byDigest ? Columns.DIGEST_AND_PATH : Columns.PATH;
        EntryPrinter printer = paths.printer(snapshot, more.getAsBoolean() ? details : brief, console.out());
        BackgroundChecksum checksum = new BackgroundChecksum(snapshot);
        for (EntryCursor match = criterion.search(snapshot); match.next(); ) {
            if (!byDigest || !match.hasDamagedDigest()) {
                printer.print(match);
            }
        }
        printer.flush();
        checksum.requireValid();
        if (!byDigest) {
            return ExitStatus.DONE;
        }
        boolean pending = DigestChecks.warnOfPending(snapshot, "they were not searched", console);
        boolean damaged = DigestChecks.warnOfDamaged(snapshot, "they were not searched", console);
        return pending || damaged ? ExitStatus.INCOMPLETE : ExitStatus.DONE;
    }
}
