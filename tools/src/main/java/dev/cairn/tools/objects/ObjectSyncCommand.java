package dev.cairn.tools.objects;

import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.IndexDbOptions;
import dev.cairn.index.objects.ObjectKey;
import dev.cairn.index.objects.SyncResult;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ErrorReport;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.Units;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;

final class ObjectSyncCommand extends Subcommand {
    private final StorePair stores = new StorePair(
            syntax, "FROM", "TO", "The store to read, and the one to change, which is created if need be.");
    private final BooleanSupplier verify =
            syntax.flag("--verify", "First read all of TO, so that its corrupt and missing objects are repaired too.");

    ObjectSyncCommand() {
        super(new Syntax(
                        "sync",
                        "Bring every object and tombstone of one store into another. The newer stays. FROM is only read.",
                        "The exit is 1 if an object could not be brought over, or TO still has one that is known to be damaged.")
                .examples(
                        "cairn objects sync /old-disk/store /new-disk/store",
                        "cairn objects sync --verify replica store"));
    }

    @Override
    protected int run(Console console) throws IOException {
        Path directory = stores.to();
        try (IndexDb from = ExistingStore.openReadOnly(stores.from());
                IndexDb to = openOrCreateLike(from, directory)) {
            if (verify.getAsBoolean()) {
                to.audit(_ -> {});
            }
            SyncResult result = to.syncFrom(
                    from, (key, failure) -> console.complain(key + ": not synced: " + ErrorReport.describe(failure)));
            List<ObjectKey> damaged = to.damagedKeys();
            damaged.forEach(key -> console.complain(key + ": still damaged in " + PathText.of(directory)));
            console.note(PathText.of(directory) + ": " + result.differingPartitionCount() + " of "
                    + Units.count(result.partitionCount(), "partition", "partitions") + " differed; "
                    + result.updatedCount() + " updated, " + result.repairedCount() + " repaired, "
                    + result.failedCount() + " not synced, " + damaged.size() + " still damaged");
            return result.failedCount() > 0 || !damaged.isEmpty() ? ExitStatus.FAILED : ExitStatus.DONE;
        }
    }

    /** A new store gets the source's layout, so that it can take the source's place. */
    private static IndexDb openOrCreateLike(IndexDb source, Path directory) throws IOException {
        IndexDbOptions options = IndexDbOptions.in(directory);
        return IndexDb.open(Files.exists(directory.resolve("db/options")) ? options : options.layoutOf(source));
    }
}
