package dev.cairn.tools.objects;

import dev.cairn.dbfile.BytePath;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.objects.AuditFinding;
import dev.cairn.index.objects.Counters;
import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.IndexDbOptions;
import dev.cairn.index.objects.SalvageResult;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ErrorReport;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Output;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.Units;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

final class ObjectCheckCommand extends Subcommand {
    private final Supplier<List<Path>> operand = syntax.operands("DIR", "1..1", RawArguments::toPath, "The store.");
    private final BooleanSupplier salvage = syntax.flag(
            "--salvage", "If the log is damaged, keep its intact records in a new one, and the old beside it.");
    private long corruptOrMissing;
    private long orphans;

    ObjectCheckCommand() {
        super(new Syntax(
                        "check",
                        "Verify the log and every content file.",
                        "A corrupt or missing file makes the exit 1. An orphan, which a crash can leave, is only listed.")
                .examples("cairn objects check store", "cairn objects check --salvage store"));
    }

    @Override
    protected int run(Console console) throws IOException {
        Path directory = operand.get().getFirst();
        try (IndexDb store = open(directory, console)) {
            store.audit(finding -> print(finding, console.out()));
            Counters counters = store.counters();
            console.out().flush();
            console.note(PathText.of(directory) + ": " + Units.count(counters.objectCount(), "object", "objects") + ", "
                    + Units.count(counters.tombstoneCount(), "tombstone", "tombstones") + "; " + corruptOrMissing
                    + " corrupt or missing, " + orphans + " orphaned");
        }
        return corruptOrMissing > 0 ? ExitStatus.FAILED : ExitStatus.DONE;
    }

    @Override
    protected int statusOnClosedPipe() {
        return corruptOrMissing > 0 ? ExitStatus.FAILED : ExitStatus.INCOMPLETE;
    }

    private IndexDb open(Path directory, Console console) throws IOException {
        try {
            return ObjectsCommand.openExisting(directory);
        } catch (StoreFormatException damage) {
            if (!salvage.getAsBoolean() || damage.problem() != StoreFormatException.Problem.DAMAGED) {
                throw damage;
            }
            SalvageResult result = IndexDb.salvage(IndexDbOptions.in(directory));
            console.complain(ErrorReport.describe(damage));
            console.note("Salvaged " + Units.count(result.recordCount(), "record", "records")
                    + "; the damaged log is in " + PathText.of(result.damagedLog()));
            return ObjectsCommand.openExisting(directory);
        }
    }

    private void print(AuditFinding finding, Output out) {
        orphans += finding.kind() == AuditFinding.Kind.ORPHANED ? 1 : 0;
        corruptOrMissing += finding.kind() == AuditFinding.Kind.ORPHANED ? 0 : 1;
        try {
            out.text(finding.kind().name().toLowerCase(Locale.ROOT) + ": ")
                    .path(BytePath.of(finding.path()))
                    .line();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
