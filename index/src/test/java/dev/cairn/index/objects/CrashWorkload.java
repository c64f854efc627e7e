package dev.cairn.index.objects;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.core.internal.function.Outcomes;
import dev.cairn.index.Scratch;
import dev.cairn.index.SimulatedDisk;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.objects.internal.record.ItemBuffer;
import dev.cairn.index.objects.internal.record.ItemRecord;
import dev.cairn.index.objects.internal.record.Version;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.zip.CRC32C;

/** Random operations on a store on a simulated disk, with the states that a power cut may leave each key in. */
final class CrashWorkload implements AutoCloseable {
    private static final int KEYS = 5;
    private static final String ABSENT = "absent";

    final Scratch scratch = new Scratch();
    final SimulatedDisk disk = new SimulatedDisk(scratch.path);
    int failures;

    /** Whether the operations include batches and checkpoints. */
    boolean batchesAndCheckpoints;

    /** How many of the stores that were checked had a checkpoint to open from. */
    int checkedCheckpoints;

    private final boolean sync;
    private final Random random;
    private final Random cuts;

    /** By key, the state that is sure to be durable, and then each later one. */
    private final Map<ObjectKey, List<String>> allowed = new HashMap<>();

    private final List<Throwable> violations = new ArrayList<>();
    private long clock;

    /** The keys of the batch that is being committed, in order, with the states that it gives them. */
    private Map<ObjectKey, String> batchUnderWay = Map.of();

    CrashWorkload(long seed, boolean sync) throws IOException {
        this.sync = sync;
        random = new Random(seed);
        cuts = new Random(~seed);
        for (int i = 0; i < KEYS; i++) {
            allowed.put(Stores.key(i), new ArrayList<>(List.of(ABSENT)));
        }
    }

    /** Opens the store, makes some operations and closes it. Failures are counted, and the operations go on. */
    void runOneOpening(int operations, Runnable afterEach) {
        Map<ObjectKey, String> closedWith = Map.of();
        try (IndexDb db = Stores.simulated(scratch.path, disk).sync(sync).open()) {
            // Whatever an opening shows, a caller may act on.
            markDurable(states(db));
            afterEach.run();
            for (int i = 0; i < operations && !disk.killed; i++) {
                operate(db);
                afterEach.run();
            }
            closedWith = db.health().logFailure().isEmpty() ? states(db) : Map.of();
        } catch (IOException failure) {
            failures++;
            return;
        }
        if (!disk.killed) {
            markDurable(closedWith);
        }
    }

    private Map<ObjectKey, String> states(IndexDb db) throws IOException {
        Map<ObjectKey, String> states = new HashMap<>();
        for (ObjectKey key : allowed.keySet()) {
            states.put(key, state(db, key));
            assertThat(states.get(key)).isIn(allowed.get(key));
        }
        return states;
    }

    private void markDurable(Map<ObjectKey, String> states) {
        states.forEach((key, state) -> allowed.put(key, new ArrayList<>(List.of(state))));
    }

    private void operate(IndexDb db) throws IOException {
        int choice = batchesAndCheckpoints ? random.nextInt(7) : -1;
        if (choice == 0) {
            checkpoint(db);
        } else if (choice == 1 || choice == 2) {
            commitBatch(db, choice == 2);
        } else {
            operateOnOneKey(db);
        }
    }

    private void checkpoint(IndexDb db) throws IOException {
        try {
            db.checkpoint();
        } catch (IOException failure) {
            failures++;
            return;
        }
        markDurable(states(db));
    }

    private void commitBatch(IndexDb db, boolean async) throws IOException {
        Map<ObjectKey, String> before = states(db);
        Map<ObjectKey, String> after = new LinkedHashMap<>();
        try (CommitBatch batch = db.newBatch()) {
            for (int i = 0, first = random.nextInt(KEYS); i < 3; i++) {
                ObjectKey key = Stores.key((first + i) % KEYS);
                after.put(key, addChange(batch, key));
                allowed.get(key).add(after.get(key));
            }
            batchUnderWay = after;
            var _ = async ? Outcomes.await(batch.commitAsync()) : batch.commit();
            markDurable(sync ? after : Map.of());
        } catch (IOException failure) {
            failures++;
            assertThat(states(db)).as("the previous versions").isEqualTo(before);
            if (!disk.killed && db.health().logFailure().isEmpty()) {
                after.forEach((key, state) -> allowed.get(key).remove(state));
            }
        } finally {
            batchUnderWay = Map.of();
        }
    }

    /** Returns the state that the change will give. */
    private String addChange(CommitBatch batch, ObjectKey key) throws IOException {
        long timestamp = ++clock;
        if (random.nextInt(4) == 0) {
            batch.delete(key, timestamp, Metadata.EMPTY);
            return "deleted at " + timestamp;
        }
        Stores.put(batch, key, timestamp, Metadata.EMPTY);
        return describe(timestamp, checksum(Stores.content(timestamp).getBytes(StandardCharsets.UTF_8)));
    }

    private void operateOnOneKey(IndexDb db) throws IOException {
        ObjectKey key = Stores.key(random.nextInt(KEYS));
        String before = state(db, key);
        List<String> states = allowed.get(key);
        int countBefore = states.size();
        try {
            if (random.nextInt(10) == 0) {
                db.compact();
                markDurable(states(db));
                return;
            }
            change(db, key, states);
            if (sync && !state(db, key).equals(before)) {
                markDurable(Map.of(key, states.getLast()));
            }
        } catch (IOException failure) {
            failures++;
            assertThat(state(db, key)).as("the previous version").isEqualTo(before);
            if (!disk.killed && db.health().logFailure().isEmpty()) {
                states.subList(countBefore, states.size()).clear();
            }
        }
    }

    /** Notes the state that a change will give before making it. Records differ in size, so that some fit where others do not. */
    private void change(IndexDb db, ObjectKey key, List<String> states) throws IOException {
        long timestamp = ++clock;
        Optional<Item> stored = db.lookup(key).filter(item -> !item.deleted());
        int choice = random.nextInt(9);
        if (choice == 0) {
            states.add(ABSENT);
            db.remove(key, timestamp);
        } else if (choice <= 2) {
            states.add("deleted at " + timestamp);
            db.delete(key, timestamp, Metadata.EMPTY);
        } else if (choice == 3 && stored.isPresent()) {
            replaceUnderSameTimestamp(db, stored.get(), states);
        } else {
            byte[] content = Stores.content(timestamp).getBytes(StandardCharsets.UTF_8);
            states.add(describe(timestamp, checksum(content)));
            Stores.put(db, key, timestamp, Metadata.of(Map.of("padding", "x".repeat(random.nextInt(400)))));
        }
    }

    /** A replica has other content with the stored timestamp, and wins the tie. */
    private void replaceUnderSameTimestamp(IndexDb db, Item stored, List<String> states) throws IOException {
        byte[] content = ("the rival at " + clock).getBytes(StandardCharsets.UTF_8);
        Version rival = new Version(
                ItemRecord.IN_FILE, stored.timestamp(), content.length, checksum(content), Version.NO_BYTES);
        ItemBuffer item = new ItemBuffer();
        item.holdIfWellFormed(ItemRecord.encode(stored.key().toKey(), rival, Stores.headers(clock).headers));
        states.add(describe(stored.timestamp(), rival.checksum()));
        assertThat(db.apply(ItemState.of(item), () -> new ByteArrayInputStream(content)))
                .isEqualTo(ApplyResult.UPDATED);
    }

    private static int checksum(byte[] content) {
        CRC32C crc = new CRC32C();
        crc.update(content);
        return (int) crc.getValue();
    }

    private static String describe(long timestamp, int checksum) {
        return "content " + Integer.toHexString(checksum) + " at " + timestamp;
    }

    /** Reading the content checks it. Without syncs, that of a file is not promised. */
    private String state(IndexDb db, ObjectKey key) throws IOException {
        Optional<Item> found = db.lookup(key);
        if (found.isEmpty() || found.get().deleted()) {
            return found.map(item -> "deleted at " + item.timestamp()).orElse(ABSENT);
        }
        if (sync || found.get().path().isEmpty()) {
            assertThat(Stores.read(db, key)).isPresent();
        }
        return describe(found.get().timestamp(), found.get().checksum());
    }

    /** Checks one outcome of losing the power now. A violation is kept for {@link #requireNoViolation}. */
    void checkPowerCut() {
        try (Scratch image = new Scratch()) {
            if (violations.isEmpty()) {
                disk.cutPower(image.path, cuts);
                check(image.path);
            }
        } catch (IOException | AssertionError violation) {
            violations.add(violation);
        }
    }

    /** Opens a store that a crash has left. */
    void check(Path directory) throws IOException {
        TunedOptions options = Stores.tiny(directory).sync(false);
        if (!sync && needsSalvage(options)) {
            options.salvage();
        }
        if (Files.exists(StoreAnswers.checkpointOf(directory)) && StoreAnswers.opensFromCheckpoint(directory)) {
            checkedCheckpoints++;
        }
        try (IndexDb db = options.open()) {
            requireStartOfBatch(states(db));
            StoreAnswers.of(db);
            assertThat(directory.resolve("tmp")).isEmptyDirectory();
        }
    }

    /** Without syncs, a power loss can take any records, and a salvage keeps the rest. */
    private void requireStartOfBatch(Map<ObjectKey, String> states) {
        List<Boolean> missing = new ArrayList<>();
        batchUnderWay.forEach((key, state) -> missing.add(!states.get(key).equals(state)));
        if (sync) {
            assertThat(missing).as("which changes of the batch are missing").isSorted();
        }
    }

    private static boolean needsSalvage(TunedOptions options) throws IOException {
        try (IndexDb db = options.open()) {
            return !db.damagedKeys().isEmpty();
        } catch (StoreFormatException damaged) {
            return true;
        }
    }

    void requireNoViolation() {
        if (!violations.isEmpty()) {
            throw new AssertionError("after a power cut", violations.getFirst());
        }
    }

    @Override
    public void close() throws IOException {
        scratch.close();
    }
}
