package dev.cairn.index.objects;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.index.ForgedLog;
import dev.cairn.index.Scratch;
import dev.cairn.index.StoreFormatException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Any bytes as a segment, and as records with good checksums, give a store that works or a format exception. */
public final class StoreLogFuzzer {
    private StoreLogFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        try (Scratch scratch = new Scratch()) {
            // The second version has labels, and says where its log ends.
            Scratch.copy(Path.of("src/test/formats/" + (1 + input.length / 2 % 2) + "/store"), scratch.path);
            TunedOptions options = new TunedOptions(scratch.path).sync(false);
            options.segmentBytes = 8192;
            if (input.length % 2 == 0) {
                Files.write(scratch.path.resolve("db/log/00000003.log"), input);
            } else {
                ForgedLog.append(scratch.path.resolve("db/log"), ForgedLog.payloadsOf(input));
            }
            if (!opensAndWorks(options)) {
                salvage(options);
            }
        }
    }

    private static void salvage(TunedOptions options) throws IOException {
        try {
            options.salvage();
        } catch (StoreFormatException tooNew) {
            if (tooNew.problem() == StoreFormatException.Problem.TOO_NEW) {
                return;
            }
            throw tooNew;
        }
        if (!opensAndWorks(options)) {
            throw new AssertionError("a salvaged store does not open");
        }
    }

    private static boolean opensAndWorks(TunedOptions options) throws IOException {
        IndexDb db;
        try {
            db = options.open();
        } catch (StoreFormatException refused) {
            return false;
        }
        try (db) {
            Stores.audit(db);
            for (Item item : db.list(ObjectKey.FIRST, ObjectKey.LAST).toList()) {
                if (!item.deleted() && item.path().isEmpty()) {
                    readInline(db, item);
                }
                assertThat(db.lookupAnyShard(item.key())).isPresent();
                db.delete(
                        item.key(), Long.MAX_VALUE, Metadata.of(item.metadata().toMap()));
            }
            db.compact();
            return true;
        }
    }

    private static void readInline(IndexDb db, Item item) throws IOException {
        try {
            Stores.read(db, item.key());
        } catch (CorruptContentException noticed) {
            // The record's own checksum of its content is part of the input.
        }
    }
}
