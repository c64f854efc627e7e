package dev.cairn.index.objects;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.index.Scratch;
import dev.cairn.index.objects.internal.engine.Openings;
import dev.cairn.index.objects.internal.record.ItemHashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** All that a store says of its items, to compare an opening from a checkpoint with a replay of the whole log. */
record StoreAnswers(List<ItemState> states, List<Long> counts, Map<Long, List<Long>> digests) {
    static Path checkpointOf(Path store) {
        return store.resolve("db/log/checkpoint");
    }

    /** Checks on the way that the digests and the counters agree with the items. */
    static StoreAnswers of(IndexDb db) throws IOException {
        Map<Long, List<Long>> digests = new TreeMap<>();
        for (long partition : db.partitions().toArray()) {
            digests.put(partition, List.of(db.partitionDigest(partition), db.replicaDigest(partition)));
        }
        Counters counters = db.counters();
        List<ItemState> states = new ArrayList<>();
        Map<Long, List<Long>> added = new TreeMap<>();
        long tombstones = 0;
        ItemHolder holder = new ItemHolder();

        for (Item item : Stores.items(db)) {
            db.lookup(item.key(), holder);
            states.add(ItemState.of(holder.buffer));
            tombstones += item.deleted() ? 1 : 0;
            long listed = ItemHashes.listed(holder.buffer.fields());
            long state = ItemHashes.state(listed, holder.buffer.fields(), holder.buffer.length());
            added.merge(db.partitionOf(item.key()), List.of(listed, state), StoreAnswers::sum);
        }
        assertThat(digests).isEqualTo(added);
        List<Long> counts = List.of(counters.objectCount(), counters.tombstoneCount(), counters.liveBytes());
        assertThat(counts).startsWith(states.size() - tombstones, tombstones);
        return new StoreAnswers(states, counts, digests);
    }

    private static List<Long> sum(List<Long> a, List<Long> b) {
        return List.of(a.getFirst() + b.getFirst(), a.getLast() + b.getLast());
    }

    /** What a read-only opening says. */
    static StoreAnswers of(Path store) throws IOException {
        try (IndexDb db = IndexDb.open(IndexDbOptions.in(store).readOnly(true))) {
            return of(db);
        }
    }

    /** What a copy of the store says without its checkpoint. No change may be under way. */
    static StoreAnswers byReplay(Path store) throws IOException {
        try (Scratch copy = new Scratch()) {
            Scratch.copy(store, copy.path);
            Files.deleteIfExists(checkpointOf(copy.path));
            return of(copy.path);
        }
    }

    /** Whether an opening would use the store's checkpoint. */
    static boolean opensFromCheckpoint(Path store) throws IOException {
        return Openings.usesCheckpoint(IndexDbOptions.in(store).settings());
    }
}
