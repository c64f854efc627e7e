package dev.cairn.index.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.index.Scratch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class IndexDbProperties {
    private static final int KEYS = 20;

    private record State(ObjectKey key, long timestamp, boolean deleted, Metadata metadata) {
        static State of(Item item) {
            assertThat(item.metahash()).isEqualTo(item.metadata().hash());
            return new State(item.key(), item.timestamp(), item.deleted(), item.metadata());
        }

        State with(Metadata merged) {
            return new State(key, timestamp, deleted, merged);
        }

        boolean commitTo(IndexDb db) throws IOException {
            return deleted ? db.delete(key, timestamp, metadata) : Stores.put(db, key, timestamp, metadata);
        }
    }

    @Property(seed = "1", tries = 40)
    void behavesAsAMapThroughReopeningAndCompaction(@ForAll long seed, @ForAll boolean sync) throws IOException {
        Random random = new Random(seed);
        Map<ObjectKey, State> model = new TreeMap<>();
        try (Scratch scratch = new Scratch()) {
            for (int opening = 0; opening < 4; opening++) {
                try (IndexDb db = IndexDb.open(Stores.tiny(scratch.path).sync(sync))) {
                    for (int step = 0; step < 60; step++) {
                        assertThat(db.list(ObjectKey.FIRST, ObjectKey.LAST)
                                        .map(State::of)
                                        .toList())
                                .isEqualTo(List.copyOf(model.values()));
                        step(db, model, commit(random, 10 + 10 * opening), random);
                    }
                    compare(db, model);
                }
            }
        }
    }

    private static State commit(Random random, int timestamps) {
        Map<String, String> headers = new HashMap<>();
        for (String name : List.of("X-Timestamp", "ETag", "X-Object-Sysmeta-A", "Other")) {
            if (random.nextBoolean()) {
                headers.put(name, "" + random.nextInt(20));
            }
        }
        return new State(
                Stores.key(random.nextInt(KEYS)),
                random.nextInt(1, timestamps),
                random.nextInt(4) == 0,
                Metadata.of(headers));
    }

    private static void step(IndexDb db, Map<ObjectKey, State> model, State next, Random random) throws IOException {
        State old = model.get(next.key);
        switch (random.nextInt(20)) {
            case 0 -> db.compact();
            case 1 -> {
                int before = model.size();
                model.values().removeIf(state -> state.deleted && state.timestamp < next.timestamp);
                assertThat(db.reclaimTombstones(next.timestamp)).isEqualTo(before - model.size());
            }
            case 2, 3 -> {
                boolean goes = old != null && old.timestamp <= next.timestamp && model.remove(next.key) != null;
                assertThat(db.remove(next.key, next.timestamp)).isEqualTo(goes);
            }
            case 4, 5 -> {
                if (old == null || old.deleted) {
                    assertThatThrownBy(() -> db.updateMetadata(next.key, next.metadata))
                            .isInstanceOf(UnknownKeyException.class);
                } else {
                    db.updateMetadata(next.key, next.metadata);
                    Map<String, String> allowed = new HashMap<>(next.metadata.toMap());
                    allowed.remove("ETag");
                    model.put(next.key, old.with(Metadata.merge(Metadata.of(allowed), old.metadata)));
                }
            }
            default -> {
                boolean wins = old == null
                        || Comparator.comparingLong(State::timestamp)
                                        .thenComparing(State::deleted)
                                        .compare(next, old)
                                > 0;
                assertThat(next.commitTo(db)).isEqualTo(wins);
                State loser = wins ? old : next;
                State winner = wins ? next : old;
                model.put(
                        next.key,
                        loser == null ? winner : winner.with(Metadata.merge(winner.metadata, loser.metadata)));
            }
        }
    }

    private static void compare(IndexDb db, Map<ObjectKey, State> model) throws IOException {
        for (int i = 0; i < KEYS; i++) {
            ObjectKey key = Stores.key(i);
            Optional<State> expected = Optional.ofNullable(model.get(key));
            assertThat(db.lookup(key).map(State::of)).isEqualTo(expected);
            assertThat(Stores.read(db, key))
                    .isEqualTo(expected.filter(state -> !state.deleted).map(state -> Stores.content(state.timestamp)));
            assertThat(db.lookupAnyShard(key).map(State::of))
                    .isEqualTo(model.values().stream()
                            .filter(state -> state.key.hash().equals(key.hash()))
                            .min(Comparator.comparingLong((State state) -> -state.timestamp)
                                    .thenComparing(State::key)));
        }
        List<State> byPartition = new ArrayList<>();
        for (int partition = 0; partition < 4; partition++) {
            db.list(partition).map(State::of).forEach(byPartition::add);
        }
        List<State> paged = new ArrayList<>();
        for (int page = 0; page < KEYS; page++) {
            db.list(ObjectKey.FIRST, ObjectKey.LAST, paged.isEmpty() ? null : paged.getLast().key, 3)
                    .forEach(item -> paged.add(State.of(item)));
        }
        assertThat(List.copyOf(model.values())).isEqualTo(byPartition).isEqualTo(paged);
        long tombstones = model.values().stream().filter(State::deleted).count();
        assertThat(db.counters().tombstoneCount()).isEqualTo(tombstones);
        assertThat(db.counters().objectCount()).isEqualTo(model.size() - tombstones);
        assertThat(Stores.audit(db)).isEmpty();
    }

    @Property(seed = "2", tries = 30)
    void commitsConvergeInAnyOrder(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        List<State> commits = new ArrayList<>();
        for (int i = 0; i < 80; i++) {
            State commit = commit(random, 5);
            // As a proxy sends them: the headers' timestamp follows the content's.
            commits.add(commit.with(Metadata.of(Map.of("X-Timestamp", "" + commit.timestamp))));
        }
        Set<List<Object>> outcomes = new HashSet<>();
        for (int order = 0; order < 4; order++) {
            Collections.shuffle(commits, random);
            try (Scratch scratch = new Scratch();
                    IndexDb db = IndexDb.open(Stores.tiny(scratch.path).sync(false))) {
                for (State commit : commits) {
                    commit.commitTo(db);
                }
                List<Object> outcome = new ArrayList<>(List.of(db.partitionDigest(0)));
                for (int i = 0; i < KEYS; i++) {
                    outcome.add(List.of(db.lookup(Stores.key(i)).map(State::of), Stores.read(db, Stores.key(i))));
                }
                outcomes.add(outcome);
                db.delete(Stores.key(0), 99, Metadata.EMPTY);
                assertThat(db.partitionDigest(0)).isNotEqualTo(outcome.getFirst());
            }
        }
        assertThat(outcomes).hasSize(1);
    }
}
