package dev.cairn.index.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cairn.index.Scratch;
import dev.cairn.index.objects.CommitModel.Commit;
import dev.cairn.index.objects.CommitModel.Kind;
import dev.cairn.testing.Depth.QuickTries;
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
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class IndexDbProperties {
    private static final int KEYS = 20;

    private record State(ObjectKey key, Commit outcome) {
        static State of(Item item) {
            assertThat(item.metahash()).isEqualTo(item.metadata().hash());
            return new State(item.key(), CommitModel.of(item));
        }

        long timestamp() {
            return outcome.timestamp();
        }

        boolean deleted() {
            return outcome.kind() == Kind.DELETE;
        }
    }

    /** By key, the commits since it was last forgotten. */
    private static Map<ObjectKey, State> outcomes(Map<ObjectKey, List<Commit>> commits) {
        Map<ObjectKey, State> model = new TreeMap<>();
        commits.forEach((key, own) -> model.put(key, new State(key, CommitModel.outcome(own))));
        return model;
    }

    @Property(seed = "1", tries = 40)
    @QuickTries(10)
    void behavesAsAMapThroughReopeningAndCompaction(@ForAll long seed, @ForAll boolean sync) throws IOException {
        Random random = new Random(seed);
        Map<ObjectKey, List<Commit>> commits = new HashMap<>();
        List<Long> timestamps =
                new ArrayList<>(LongStream.rangeClosed(1, 240).boxed().toList());
        Collections.shuffle(timestamps, random);
        try (Scratch scratch = new Scratch()) {
            for (int opening = 0; opening < 4; opening++) {
                try (IndexDb db = Stores.tiny(scratch.path).sync(sync).open()) {
                    for (int step = 0; step < 60; step++) {
                        assertThat(db.list(ObjectKey.FIRST, ObjectKey.LAST)
                                        .map(State::of)
                                        .toList())
                                .isEqualTo(List.copyOf(outcomes(commits).values()));
                        step(db, commits, Commit.random(random, timestamps.removeLast()), random);
                    }
                    compare(db, outcomes(commits));
                }
            }
        }
    }

    private static void step(IndexDb db, Map<ObjectKey, List<Commit>> commits, Commit next, Random random)
            throws IOException {
        ObjectKey key = Stores.key(random.nextInt(KEYS));
        Map<ObjectKey, State> model = outcomes(commits);
        State old = model.get(key);
        int choice = random.nextInt(20);
        if (choice == 0) {
            db.compact();
        } else if (choice == 1) {
            commits.keySet()
                    .removeIf(any -> model.get(any).deleted() && model.get(any).timestamp() < next.timestamp());
            assertThat(db.reclaimTombstones(next.timestamp())).isEqualTo(model.size() - commits.size());
        } else if (choice <= 3) {
            boolean goes = old != null && old.timestamp() <= next.timestamp() && commits.remove(key) != null;
            assertThat(db.remove(key, next.timestamp())).isEqualTo(goes);
        } else if (next.kind() != Kind.UPDATE) {
            boolean won = next.kind() == Kind.PUT
                    ? Stores.put(db, key, next.timestamp(), next.metadata())
                    : db.delete(key, next.timestamp(), next.metadata());
            assertThat(won).isEqualTo(old == null || next.timestamp() > old.timestamp());
            commits.computeIfAbsent(key, _ -> new ArrayList<>()).add(next);
        } else if (old == null || old.deleted()) {
            assertThatThrownBy(() -> db.updateMetadata(key, next.metadata())).isInstanceOf(UnknownKeyException.class);
        } else {
            assertThat(db.updateMetadata(key, next.metadata()))
                    .isEqualTo(commits.get(key).stream().allMatch(earlier -> earlier.timestamp() < next.timestamp()));
            commits.get(key).add(next);
        }
    }

    private static void compare(IndexDb db, Map<ObjectKey, State> model) throws IOException {
        for (int i = 0; i < KEYS; i++) {
            ObjectKey key = Stores.key(i);
            Optional<State> expected = Optional.ofNullable(model.get(key));
            assertThat(db.lookup(key).map(State::of)).isEqualTo(expected);
            assertThat(Stores.read(db, key))
                    .isEqualTo(
                            expected.filter(state -> !state.deleted()).map(state -> Stores.content(state.timestamp())));
            assertThat(db.lookupAnyShard(key).map(State::of))
                    .isEqualTo(model.values().stream()
                            .filter(state -> state.key.hash().equals(key.hash()))
                            .min(Comparator.comparingLong((State state) -> -state.timestamp())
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
    @QuickTries(10)
    void commitsConvergeInAnyOrder(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        List<State> commits = new ArrayList<>();
        for (int i = 0; i < 80; i++) {
            int timestamp = random.nextInt(1, 5);
            Kind kind = random.nextInt(4) == 0 ? Kind.DELETE : Kind.PUT;
            // As a proxy sends them: the headers' timestamp follows the content's.
            commits.add(new State(
                    Stores.key(random.nextInt(KEYS)), new Commit(kind, timestamp, Stores.headers(timestamp))));
        }
        Set<List<Object>> outcomes = new HashSet<>();
        for (int order = 0; order < 4; order++) {
            Collections.shuffle(commits, random);
            try (Scratch scratch = new Scratch();
                    IndexDb db = Stores.tiny(scratch.path).sync(false).open()) {
                for (State commit : commits) {
                    commit.outcome.sendTo(db, commit.key);
                }
                List<Object> outcome = new ArrayList<>(List.of(db.partitionDigest(0), db.replicaDigest(0)));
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
