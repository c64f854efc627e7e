package dev.cairn.index.objects;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What the store's tests have in common. */
final class Stores {
    private Stores() {}

    /** Segments so small that a few commits fill one, and contents both inline and in files. */
    static IndexDbOptions tiny(Path directory) {
        IndexDbOptions options =
                IndexDbOptions.in(directory).ringPartPower(2).subdirs(2).inlineLimit(8);
        options.segmentBytes = 1024;
        return options;
    }

    /** Keys that share hashes, differ in one half only, and fall in every partition. */
    static ObjectKey key(int number) {
        return new ObjectKey((long) (number / 2 % 4) << 62, number / 8, number % 2 * 255);
    }

    /** Inline for an even timestamp, and a file for an odd one. */
    static String content(long timestamp) {
        return timestamp % 2 == 0 ? "v" + timestamp % 1000 : "version number " + timestamp;
    }

    static boolean put(IndexDb db, ObjectKey key, long timestamp, Metadata metadata) throws IOException {
        return db.put(
                key, timestamp, metadata, ByteBuffer.wrap(content(timestamp).getBytes(UTF_8)));
    }

    static Optional<String> read(IndexDb db, ObjectKey key) throws IOException {
        try (StoredObject object = db.openObject(key).orElse(null)) {
            return object == null
                    ? Optional.empty()
                    : Optional.of(new String(object.stream().readAllBytes(), UTF_8));
        }
    }

    static List<AuditFinding> audit(IndexDb db) throws IOException {
        List<AuditFinding> findings = new ArrayList<>();
        db.audit(findings::add);
        return findings;
    }
}
