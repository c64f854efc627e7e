package dev.cairn.tools.objects;

import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.ObjectKey;
import dev.cairn.index.objects.OutdatedViewException;
import dev.cairn.index.objects.StoredObject;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import java.io.IOException;
import java.io.OutputStream;

final class ObjectGetCommand extends Subcommand {
    private static final int MAX_ATTEMPTS = 100;

    private final ObjectOperands operands = new ObjectOperands(syntax, false);

    ObjectGetCommand() {
        super(new Syntax("get", "Write an object's content to stdout. Exit 1 if it is absent, deleted or corrupt.")
                .examples("cairn objects get store 0123456789abcdef0123456789abcdef > notes.txt"));
    }

    @Override
    protected int run(Console console) throws IOException {
        try (StoredObject object = open(operands.key())) {
            OutputStream out = console.out().escapingOnTerminal();
            object.stream().transferTo(out);
            out.flush();
        }
        return ExitStatus.DONE;
    }

    /** The store is closed again at once, so that a slow reader does not keep compacted segments on the disk. */
    private StoredObject open(ObjectKey key) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try (IndexDb store = ExistingStore.openReadOnly(operands.directory())) {
                return openNewest(store, key);
            } catch (OutdatedViewException outrun) {
                if (attempt == MAX_ATTEMPTS) {
                    throw outrun;
                }
            }
        }
    }

    /** A writer may replace the object between the reading of the log and the opening of the file. */
    private StoredObject openNewest(IndexDb store, ObjectKey key) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                return store.openObject(key).orElseThrow(operands::noSuchObject);
            } catch (OutdatedViewException replaced) {
                if (attempt == MAX_ATTEMPTS || !store.refresh()) {
                    throw replaced;
                }
            }
        }
    }
}
