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
                        "list", "Print hash, shard, timestamp, deletion and metahash, separated by tabs, in key order.")
                .examples("cairn objects list store --partition 291"));
    }

    @Override
    protected int run(Console console) throws IOException {
        Optional<Long> only = partition.get();
        try (IndexDb store = ObjectsCommand.openExisting(directory.get().getFirst())) {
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
        }
        return ExitStatus.DONE;
    }

    private static Stream<Item> list(IndexDb store, Optional<Long> partition) {
        try {
            return partition.isPresent() ? store.list(partition.get()) : store.list(ObjectKey.FIRST, ObjectKey.LAST);
        } catch (IllegalArgumentException refusal) {
            throw new UsageException(refusal);
        }
    }
}
