package dev.cairn.tools.objects;

import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.Metadata;
import dev.cairn.index.objects.ObjectKey;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import java.io.IOException;
import java.util.function.LongSupplier;

final class ObjectDeleteCommand extends Subcommand {
    private final ObjectOperands operands = new ObjectOperands(syntax, false);
    private final LongSupplier timestamp = ObjectOperands.timestamp(syntax);

    ObjectDeleteCommand() {
        super(new Syntax("delete", "Record a tombstone, also for an object that the store has not seen.")
                .examples("cairn objects delete store 0123456789abcdef0123456789abcdef"));
    }

    @Override
    protected int run(Console console) throws IOException {
        ObjectKey key = operands.key();
        long version = timestamp.getAsLong();
        try (IndexDb store = ExistingStore.openForWriting(operands.directory())) {
            if (!store.delete(key, version, Metadata.EMPTY)) {
                console.complain(operands.notStoredMessage());
            }
        }
        return ExitStatus.DONE;
    }
}
