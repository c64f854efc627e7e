package dev.cairn.tools.objects;

import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.Item;
import dev.cairn.index.objects.ObjectKey;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.UsageException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

final class ObjectListCommand extends Subcommand {
    private final Supplier<List<Path>> directory = syntax.operands("DIR", "1..1", RawArguments::toPath, "The store.");
    private final Supplier<Optional<Long>> partition =
            syntax.option("--partition", "N", Syntax.number(0, 0xFFFF_FFFFL), "Only this ring partition.");

    ObjectListCommand() {
        super(new Syntax(
                        "list",
                        "Print hash, shard, timestamp, deletion and metahash, separated by tabs, in key order.",
                        "A key whose record is damaged is named on stderr instead, and makes the exit 3.")
                .examples("cairn objects list store --partition 291"));
    }

    @Override
    protected int run(Console console) throws IOException {
        Optional<Long> only = partition.get();
        try (IndexDb store = ExistingStore.openReadOnly(directory.get().getFirst())) {
            for (Iterator<Item> items = list(store, only).iterator(); items.hasNext(); ) {
                Item item = items.next();
                console.out()
                        .line(item.key().hash()
                                + '\t'
                                + item.key().shard()
                                + '\t'
                                + item.timestamp()
                                + '\t'
                                + item.deleted()
                                + '\t'
                                + HexFormat.of().toHexDigits(item.metahash()));
            }
            return reportDamaged(store, only, console);
        }
    }

    private static int reportDamaged(IndexDb store, Optional<Long> partition, Console console) throws IOException {
        List<ObjectKey> damaged = store.damagedKeysSoFar().stream()
                .filter(key -> partition.isEmpty() || store.partitionOf(key) == partition.get())
                .toList();
        console.out().flush();
        damaged.forEach(key -> console.complain(key + ": not listed, because its record is damaged"));
        return damaged.isEmpty() ? ExitStatus.DONE : ExitStatus.INCOMPLETE;
    }

    private static Stream<Item> list(IndexDb store, Optional<Long> partition) {
        try {
            return partition.isPresent() ? store.list(partition.get()) : store.list(ObjectKey.FIRST, ObjectKey.LAST);
        } catch (IllegalArgumentException refusal) {
            throw new UsageException(refusal);
        }
    }
}
