package dev.cairn.index.objects;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.index.Damage;
import dev.cairn.index.Scratch;
import dev.cairn.testing.Depth.QuickTries;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class CheckpointProperties {
    /** Enough for several pages of slots, leaves of keys and pages of sums. */
    private static final int KEYS = 9000;

    private static ObjectKey key(int number) {
        return new ObjectKey(number / 3 * 0x9E37_79B9_7F4A_7C15L, number / 3, number % 3);
    }

    @Property(seed = "1", tries = 12)
    @QuickTries(2)
    void aCheckpointChangesNoAnswerHoweverOldOrDamagedItIs(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        try (Scratch scratch = new Scratch()) {
            TunedOptions options = new TunedOptions(scratch.path)
                    .ringPartPower(random.nextBoolean() ? 11 : 32)
                    .dbPartPower(random.nextInt(3))
                    .inlineLimit(8)
                    .sync(false);
            options.segmentBytes = 256 * 1024;
            options.worksInBackground = false;
            for (int opening = 0; opening < 4; opening++) {
                try (IndexDb db = options.open()) {
                    changeSome(db, random, opening == 0 ? 2 * KEYS : 500);
                    if (opening == 0 || random.nextBoolean()) {
                        db.checkpoint();
                    }
                    if (random.nextInt(3) == 0) {
                        db.compact();
                    }
                    changeSome(db, random, List.of(0, 200, 20_000).get(opening % 3));
                }
                assertThat(StoreAnswers.opensFromCheckpoint(scratch.path)).isTrue();
                compareWithReplay(scratch.path, random);
            }
            Path checkpoint = StoreAnswers.checkpointOf(scratch.path);
            Damage.flip(checkpoint, random.nextLong(Files.size(checkpoint)), random.nextInt(8));
            assertThat(StoreAnswers.opensFromCheckpoint(scratch.path)).isFalse();
            compareWithReplay(scratch.path, random);
        }
    }

    private static void changeSome(IndexDb db, Random random, int count) throws IOException {
        for (int i = 0; i < count; i++) {
            ObjectKey key = key(random.nextInt(KEYS));
            long timestamp = random.nextInt(1, 1000);
            switch (random.nextInt(8)) {
                case 0 -> db.remove(key, timestamp);
                case 1 -> db.delete(key, timestamp, Metadata.EMPTY);
                case 2 -> db.put(key, timestamp, Stores.headers(timestamp, "Content-Type=a"), ByteBuffer.allocate(1));
                default -> db.put(key, timestamp, Metadata.EMPTY, ByteBuffer.allocate(random.nextInt(8)));
            }
        }
    }

    /** The first lookups of each opening go to the checkpoint's file, and later ones to the tables. */
    private static void compareWithReplay(Path store, Random random) throws IOException {
        StoreAnswers replayed = StoreAnswers.byReplay(store);
        Map<ObjectKey, ItemState> states = new HashMap<>();
        replayed.states().forEach(state -> states.put(state.key(), state));
        for (int opening = 0; opening < 10; opening++) {
            try (IndexDb db = IndexDb.open(IndexDbOptions.in(store).readOnly(true))) {
                for (int i = 0; i < 6; i++) {
                    ObjectKey key = key(random.nextInt(KEYS));
                    assertThat(db.state(key)).isEqualTo(Optional.ofNullable(states.get(key)));
                }
            }
        }
        assertThat(StoreAnswers.of(store)).isEqualTo(replayed);
    }
}
