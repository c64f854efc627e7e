package dev.cairn.tools.objects;

import dev.cairn.index.objects.Counters;
import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.StoreHealth;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Json;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

final class ObjectStatsCommand extends Subcommand {
    private final Supplier<List<Path>> operand = syntax.operands("DIR", "1..1", RawArguments::toPath, "The store.");
    private final BooleanSupplier quick =
            syntax.flag("--quick", "Do not read the log for damage that nothing has met yet.");

    ObjectStatsCommand() {
        super(new Syntax(
                        "stats",
                        "Describe a store's health and size, as JSON, also while it is in use. Exit 1 if it needs attention.",
                        "It reads the log and what the store's writer has reported. Only check reads the content.")
                .examples("cairn objects stats store"));
    }

    @Override
    protected int run(Console console) throws IOException {
        StoreHealth health;
        Counters counters;
        try (IndexDb store = ExistingStore.openReadOnly(operand.get().getFirst())) {
            if (!quick.getAsBoolean()) {
                // Asking for the damaged keys scrubs the records that the opening skipped.
                store.damagedKeys();
            }
            health = store.health();
            counters = store.counters();
        }
        Json.print(console.out(), json -> {
            json.writeBooleanField("healthy", health.isHealthy());
            json.writeStringField("logFailure", health.logFailure().orElse(null));
            json.writeStringField(
                    "compactionFailure", health.compactionFailure().orElse(null));
            json.writeStringField(
                    "unreplayableDamage", health.unreplayableDamage().orElse(null));
            json.writeBooleanField("lowOnSpace", health.isLowOnSpace());
            json.writeNumberField("damagedKeys", health.damagedKeyCount());
            json.writeNumberField("objects", counters.objectCount());
            json.writeNumberField("tombstones", counters.tombstoneCount());
            json.writeNumberField("liveBytes", counters.liveBytes());
            json.writeNumberField("deadBytes", counters.deadBytes());
        });
        return health.isHealthy() ? ExitStatus.DONE : ExitStatus.FAILED;
    }

    /** A closed pipe must not read as good health. */
    @Override
    protected int statusOnClosedPipe() {
        return ExitStatus.INCOMPLETE;
    }
}
