package dev.cairn.tools.objects;

import dev.cairn.dbfile.BytePath;
import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.Item;
import dev.cairn.index.objects.ObjectKey;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.Json;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import java.io.IOException;
import java.util.HexFormat;
import java.util.Map;

final class ObjectStatCommand extends Subcommand {
    private final ObjectOperands operands = new ObjectOperands(syntax, false);

    ObjectStatCommand() {
        super(new Syntax("stat", "Describe an object or its tombstone, as JSON.")
                .examples("cairn objects stat store 0123456789abcdef0123456789abcdef"));
    }

    @Override
    protected int run(Console console) throws IOException {
        ObjectKey key = operands.key();
        Item item;
        try (IndexDb store = ExistingStore.openReadOnly(operands.directory())) {
            item = store.lookup(key).orElseThrow(operands::noSuchObject);
        }
        Json.print(console.out(), json -> {
            json.writeNumberField("timestamp", item.timestamp());
            json.writeBooleanField("deletion", item.deleted());
            json.writeStringField("metahash", HexFormat.of().toHexDigits(item.metahash()));
            json.writeObjectFieldStart("metadata");
            for (Map.Entry<String, String> header : item.metadata().toMap().entrySet()) {
                json.writeStringField(header.getKey(), header.getValue());
            }
            json.writeEndObject();
            json.writeNumberField("size", item.sizeBytes());
            if (item.path().isPresent()) {
                Json.writePath(json, "path", BytePath.of(item.path().get()));
            } else {
                json.writeNullField("path");
            }
        });
        return ExitStatus.DONE;
    }
}
