package dev.cairn.tools.objects;

import dev.cairn.index.StoreFormatException;
import dev.cairn.index.objects.Counters;
import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.IndexDbOptions;
import dev.cairn.index.objects.ObjectKey;
import dev.cairn.index.objects.SalvageResult;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ErrorReport;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.Units;
import dev.cairn.tools.cli.UsageException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;

final class ObjectCheckCommand extends Subcommand {
    private final Supplier<List<Path>> operand = syntax.operands("DIR", "1..1", RawArguments::toPath, "The store.");
    private final BooleanSupplier salvage = syntax.flag(
            "--salvage",
            "If the log is damaged, keep its intact records in a new one, and the old beside it. "
                    + "Each key that may have lost its newest state is listed.");
    private final BooleanSupplier removeOrphans =
            syntax.flag("--remove-orphans", "Delete the content files that no object has.");
    private boolean foundDamage;

    ObjectCheckCommand() {
        super(new Syntax(
                        "check",
                        "Verify the log and every content file. Without flags it writes nothing, and works beside a writer.",
                        "A corrupt or missing object makes the exit 1. An orphan, which a crash can leave, is only listed.")
                .examples("cairn objects check store", "cairn objects check --salvage store"));
    }

    @Override
    protected int run(Console console) throws IOException {
        if (salvage.getAsBoolean() && removeOrphans.getAsBoolean()) {
            throw new UsageException("after a salvage an orphan may be an object's only copy, so look at them first");
        }
        Path directory = operand.get().getFirst();
        if (salvage.getAsBoolean() || removeOrphans.getAsBoolean()) {
            console.out().goOnWithoutReader();
        }
        FindingPrinter findings = new FindingPrinter(console.out());
        try (IndexDb store = open(directory, console)) {
            if (removeOrphans.getAsBoolean()) {
                store.removeOrphans(file -> findings.print("removed", file, ""));
            }
            store.audit(findings.andThen(_ -> foundDamage = findings.damagedCount() > 0));
            Counters counters = store.counters();
            console.out().flush();
            // Asking for the damaged keys also scrubs the dead records, which the audit does not read.
            store.damagedKeys();
            store.health().unreplayableDamage().ifPresent(damage -> {
                foundDamage = true;
                console.complain(damage + "; the store opens only by its checkpoint, until 'cairn objects compact'");
            });
            console.note(PathText.of(directory) + ": " + Units.count(counters.objectCount(), "object", "objects") + ", "
                    + Units.count(counters.tombstoneCount(), "tombstone", "tombstones") + "; "
                    + findings.damagedCount() + " corrupt or missing, " + findings.orphanCount() + " orphaned");
        }
        return foundDamage ? ExitStatus.FAILED : ExitStatus.DONE;
    }

    @Override
    protected int statusOnClosedPipe() {
        return foundDamage ? ExitStatus.FAILED : ExitStatus.INCOMPLETE;
    }

    private IndexDb open(Path directory, Console console) throws IOException {
        if (!salvage.getAsBoolean()) {
            return openOrPointToSalvage(directory);
        }
        if (needsSalvage(directory, console)) {
            salvage(directory, console);
        }
        return ExistingStore.openForWriting(directory);
    }

    private IndexDb openOrPointToSalvage(Path directory) throws IOException {
        try {
            return removeOrphans.getAsBoolean()
                    ? ExistingStore.openForWriting(directory)
                    : ExistingStore.openReadOnly(directory);
        } catch (StoreFormatException failure) {
            if (failure.problem() != StoreFormatException.Problem.DAMAGED) {
                throw failure;
            }
            throw new IOException(ErrorReport.describe(failure) + "; see 'cairn objects check --salvage'", failure);
        }
    }

    /** Reads the whole log, which an opening skips if there is a checkpoint. */
    private static boolean needsSalvage(Path directory, Console console) throws IOException {
        try (IndexDb store = ExistingStore.openForWriting(directory)) {
            long damagedCount = countDamagedRecords(store);
            if (damagedCount > 0) {
                console.complain(PathText.of(directory) + ": " + Units.count(damagedCount, "key has", "keys have")
                        + " a damaged record");
                return true;
            }
            Optional<String> unreplayable = store.health().unreplayableDamage();
            if (unreplayable.isPresent()) {
                // The checkpoint shows that no item was there, so a compaction loses nothing, and a salvage might.
                store.compact();
                console.note(unreplayable.get() + "; no item was there, and the log has been compacted");
            }
            return false;
        } catch (StoreFormatException | UncheckedIOException failure) {
            Throwable cause = failure instanceof UncheckedIOException ? failure.getCause() : failure;
            if (!(cause instanceof StoreFormatException damage)
                    || damage.problem() != StoreFormatException.Problem.DAMAGED) {
                throw failure;
            }
            console.complain(ErrorReport.describe(damage));
            return true;
        }
    }

    /** Leaves out the keys of which only the content is damaged, for which a salvage can do nothing. */
    private static long countDamagedRecords(IndexDb store) throws IOException {
        long count = 0;
        for (ObjectKey key : store.damagedKeys()) {
            try {
                var _ = store.lookup(key);
            } catch (StoreFormatException lost) {
                count++;
            }
        }
        return count;
    }

    private static void salvage(Path directory, Console console) throws IOException {
        SalvageResult result = IndexDb.salvage(IndexDbOptions.in(directory));
        console.note("Salvaged " + Units.count(result.recordCount(), "record", "records") + "; the damaged log is in "
                + PathText.of(result.damagedLog()) + ", and the keys that may be rolled back are listed beside it");
        try (Stream<ObjectKey> rolledBack = result.rolledBackKeys()) {
            for (Iterator<ObjectKey> keys = rolledBack.iterator(); keys.hasNext(); ) {
                console.out().line("rolled back: " + keys.next());
            }
        }
    }
}
