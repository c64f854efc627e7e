package dev.cairn.tools.objects;

import dev.cairn.index.objects.ObjectKey;
import dev.cairn.tools.cli.PathText;
import dev.cairn.tools.cli.RawArguments;
import dev.cairn.tools.cli.Syntax;
import dev.cairn.tools.cli.UsageException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** The arguments of a command on one object. */
final class ObjectOperands {
    private final Supplier<List<String>> words;
    private final Supplier<Optional<Long>> shard;

    ObjectOperands(Syntax syntax, boolean withFile) {
        words = withFile
                ? syntax.operands(
                        "DIR HASH FILE",
                        "1..3",
                        text -> text,
                        "The store, 32 hex digits, and the content or - for stdin.")
                : syntax.operands("DIR HASH", "1..2", text -> text, "The store, and 32 hex digits.");
        shard = syntax.option("--shard", "N", Syntax.number(0, 255), "The shard (default: 0).");
    }

    static LongSupplier timestamp(Syntax syntax) {
        Supplier<Optional<Long>> given = syntax.option(
                "--timestamp", "T", Syntax.number(1, Long.MAX_VALUE), "The version (default: now, in nanoseconds).");
        return () -> given.get().orElseGet(() -> ChronoUnit.NANOS.between(Instant.EPOCH, Instant.now()));
    }

    Path directory() {
        return RawArguments.toPath(word(0, "DIR"));
    }

    ObjectKey key() {
        try {
            return ObjectKey.of(word(1, "HASH"), shard.get().orElse(0L).intValue());
        } catch (IllegalArgumentException refusal) {
            throw new UsageException(refusal);
        }
    }

    String file() {
        return word(2, "FILE");
    }

    private String word(int position, String label) {
        if (words.get().size() <= position) {
            throw new UsageException("missing " + label);
        }
        return words.get().get(position);
    }

    FileSystemException noSuchObject() {
        return new NoSuchFileException(PathText.of(directory()), null, "no object " + key());
    }

    /** The warning for a put or a delete that lost to the stored version. */
    String notStoredMessage() {
        return key() + ": not stored, because the store has a version at least as new";
    }
}
