package dev.cairn.index.objects;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cairn.index.SimulatedDisk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What the store's tests have in common. */
public final class Stores {
    private Stores() {}

    /** Segments so small that a few commits fill one, and contents both inline and in files. */
    static TunedOptions tiny(Path directory) {
        TunedOptions options =
                new TunedOptions(directory).ringPartPower(2).subdirs(2).inlineLimit(8);
        options.segmentBytes = 1024;
        options.deletionReserveBytes = 1024;
        return options;
    }

    /** A tiny store on a simulated disk, which does nothing unasked, so that a seed decides every step. */
    static TunedOptions simulated(Path directory, SimulatedDisk disk) {
        TunedOptions options = tiny(directory);
        options.disk = disk;
        options.worksInBackground = false;
        return options;
    }

    /** Headers as a proxy sends them: an X-Timestamp that sorts as the timestamp does, and then each KEY=VALUE. */
    public static Metadata headers(long timestamp, String... pairs) {
        Map<String, String> map = new HashMap<>(Map.of("X-Timestamp", "%05d".formatted(timestamp)));
        Stream.of(pairs).map(pair -> pair.split("=", 2)).forEach(pair -> map.put(pair[0], pair[1]));
        return Metadata.of(map);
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
        return db.put(key, timestamp, metadata, contentBytes(timestamp));
    }

    static void put(CommitBatch batch, ObjectKey key, long timestamp, Metadata metadata) throws IOException {
        batch.put(key, timestamp, metadata, contentBytes(timestamp));
    }

    static ByteBuffer contentBytes(long timestamp) {
        return ByteBuffer.wrap(content(timestamp).getBytes(UTF_8));
    }

    static Optional<String> read(IndexDb db, ObjectKey key) throws IOException {
        try (StoredObject object = db.openObject(key).orElse(null)) {
            return object == null
                    ? Optional.empty()
                    : Optional.of(new String(object.stream().readAllBytes(), UTF_8));
        }
    }

    static List<Item> items(IndexDb db) {
        return db.list(ObjectKey.FIRST, ObjectKey.LAST).toList();
    }

    static List<ItemState> states(IndexDb db) throws IOException {
        List<ItemState> states = new ArrayList<>();
        for (Item item : items(db)) {
            states.add(db.state(item.key()).orElseThrow());
        }
        return states;
    }

    /** Sends one item as a replicator would, with its state as bytes. */
    static ApplyResult send(IndexDb from, IndexDb to, ObjectKey key) throws IOException {
        ItemState state = ItemState.fromBytes(from.state(key).orElseThrow().toBytes());
        try (StoredObject object = from.openObject(key).orElse(null)) {
            return to.apply(state, () -> object.stream());
        }
    }

    static List<AuditFinding> audit(IndexDb db) throws IOException {
        List<AuditFinding> findings = new ArrayList<>();
        db.audit(findings::add);
        return findings;
    }
}
