package dev.cairn.tools.objects;

import dev.cairn.index.objects.IndexDb;
import dev.cairn.index.objects.Metadata;
import dev.cairn.index.objects.ObjectKey;
import dev.cairn.tools.cli.Console;
import dev.cairn.tools.cli.ExitStatus;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Subcommand;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

final class ObjectPutCommand extends Subcommand {
    private final ObjectOperands operands = new ObjectOperands(syntax, true);
    private final LongSupplier timestamp = ObjectOperands.timestamp(syntax);
    private final Supplier<List<String>> headers =
            syntax.repeated("--meta", "K=V", text -> text, "A header of metadata.");

    ObjectPutCommand() {
        super(
                new Syntax("put", "Store an object, creating the store if need be.")
                        .examples(
                                "cairn objects put store 0123456789abcdef0123456789abcdef --meta Content-Type=text/plain notes.txt"));
    }

    @Override
    protected int run(Console console) throws IOException {
        ObjectKey key = operands.key();
        long version = timestamp.getAsLong();
        Metadata metadata = metadata();
        try (InputStream content =
                        operands.file().equals("-") ? console.in() : open(RawArguments.toPath(operands.file()));
                IndexDb store = IndexDb.open(operands.directory())) {
            if (!store.put(key, version, metadata, content)) {
                console.complain(operands.notStoredMessage());
            }
        }
        return ExitStatus.DONE;
    }

    private static InputStream open(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new FileSystemException(PathText.of(file), null, "is a directory");
        }
        return Files.newInputStream(file);
    }

    private Metadata metadata() {
        Map<String, String> map = new HashMap<>();
        for (String header : headers.get()) {
            int equals = header.indexOf('=');
            if (equals < 1) {
                throw new UsageException("--meta: '" + header + "' is not K=V");
            }
            map.put(header.substring(0, equals), header.substring(equals + 1));
        }
        try {
            return Metadata.of(map);
        } catch (IllegalArgumentException refusal) {
            throw new UsageException(refusal);
        }
    }
}
