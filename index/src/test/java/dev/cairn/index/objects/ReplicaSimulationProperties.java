package dev.cairn.index.objects;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.index.Damage;
import dev.cairn.index.Scratch;
import dev.cairn.index.SimulatedDisk;
import dev.cairn.index.objects.CommitModel.Commit;
import dev.cairn.index.objects.CommitModel.Kind;
import dev.cairn.testing.Depth;
import dev.cairn.testing.Depth.QuickTries;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterTry;
import net.jqwik.api.statistics.Statistics;

/**
 * Three replicas get requests that are lost, repeated and reordered, lose their power in the middle of them, and have
 * bits flipped. After replication they must all have what the model makes of the requests that any one acknowledged.
 *
 * <p>Nothing can bring back a request whose only copy rots. So a replica passes on what it knows before a bit of it is
 * flipped, and it stays the only one with flipped bits until it has been repaired.
 */
class ReplicaSimulationProperties {
    private static final int KEYS = 6;
    private static final int PARTITIONS = 4;

    private final List<Replica> replicas = new ArrayList<>();
    private Random random;
    private Map<ObjectKey, Set<Commit>> accepted;
    private Replica rotting;

    private record Request(Replica to, ObjectKey key, Commit commit) {}

    private final class Replica {
        Scratch scratch = new Scratch();
        SimulatedDisk disk;
        IndexDb db;

        Replica() throws IOException {
            open();
        }

        void open() throws IOException {
            disk = new SimulatedDisk(scratch.path);
            db = Stores.simulated(scratch.path, disk).open();
        }

        void loseThePower() throws IOException {
            Scratch image = new Scratch();
            disk.killed = true;
            disk.cutPower(image.path, random);
            try {
                db.close();
            } catch (IOException asExpectedOfTheDead) {
                assertThat(asExpectedOfTheDead).hasMessageContaining("killed");
            }
            scratch.close();
            scratch = image;
            open();
        }
    }

    @AfterTry
    void close() throws IOException {
        for (Replica replica : replicas) {
            replica.db.close();
            replica.scratch.close();
        }
        replicas.clear();
    }

    @Property(seed = "1", tries = 25, shrinking = ShrinkingMode.OFF)
    @QuickTries(6)
    void replicasConvergeOnTheModel(@ForAll long seed) throws IOException {
        random = new Random(seed);
        accepted = new HashMap<>();
        rotting = null;
        for (int i = 0; i < 3; i++) {
            replicas.add(new Replica());
        }
        List<Request> network = new ArrayList<>();
        for (int timestamp = 1; timestamp <= 80; timestamp++) {
            broadcast(Stores.key(random.nextInt(KEYS)), Commit.random(random, timestamp), network);
            while (network.size() > 15) {
                deliver(network.remove(random.nextInt(network.size())));
            }
            disturb();
        }
        while (!network.isEmpty()) {
            deliver(network.remove(random.nextInt(network.size())));
        }
        replicateEverywhere();
        for (Replica replica : replicas) {
            compareWithModel(replica.db);
        }
    }

    private void broadcast(ObjectKey key, Commit commit, List<Request> network) {
        for (Replica replica : replicas) {
            int copies = List.of(0, 0, 1, 1, 1, 2).get(random.nextInt(6));
            for (int copy = 0; copy < copies; copy++) {
                network.add(new Request(replica, key, commit));
            }
        }
    }

    private void deliver(Request request) throws IOException {
        Replica replica = request.to;
        if (replica.db.damagedKeys().contains(request.key) || isUnreadable(replica, request.key)) {
            // A lost item takes only a commit that is as new, so what another would leave behind is not defined.
            deliverToLostItem(request);
            return;
        }
        if (random.nextInt(25) == 0) {
            int[] stepsLeft = {random.nextInt(8)};
            replica.disk.hook = () -> replica.disk.killed = stepsLeft[0]-- == 0;
            try {
                request.commit.sendTo(replica.db, request.key);
            } catch (IOException cutShort) {
                assertThat(replica.disk.killed).isTrue();
            }
            replica.loseThePower();
        }
        // After a crash the proxy tries again, and so the request's fate is known.
        if (request.commit.sendTo(replica.db, request.key)) {
            accepted.computeIfAbsent(request.key, _ -> new HashSet<>()).add(request.commit);
        }
    }

    private static boolean isUnreadable(Replica replica, ObjectKey key) {
        try {
            replica.db.lookup(key);
            return false;
        } catch (IOException damaged) {
            return true;
        }
    }

    /** The proxy sends the request to a sound replica as well. */
    private void deliverToLostItem(Request request) throws IOException {
        if (request.commit.kind() != Kind.UPDATE) {
            request.commit.sendTo(request.to.db, request.key);
        }
        deliver(new Request(replicas.get((replicas.indexOf(request.to) + 1) % 3), request.key, request.commit));
    }

    private void disturb() throws IOException {
        Replica replica = replicas.get(random.nextInt(3));
        Replica other = replicas.get((replicas.indexOf(replica) + random.nextInt(1, 3)) % 3);
        switch (random.nextInt(16)) {
            case 0 -> replica.db.compact();
            case 1 -> replica.loseThePower();
            case 2, 3 ->
                other.db.syncFrom(replica.db, (_, _) -> assertThat(replica).isSameAs(rotting));
            case 4, 5 -> flipABit(replica, other);
            default -> {}
        }
    }

    private void flipABit(Replica replica, Replica other) throws IOException {
        if (rotting != null) {
            replicateEverywhere();
        }
        assertThat(other.db.syncFrom(replica.db, (_, _) -> {}).failedCount()).isZero();
        rotting = replica;
        replica.db.close();
        List<Path> files = new ArrayList<>(Damage.files(replica.scratch.path.resolve("objects"), ""));
        if (files.isEmpty() || random.nextInt(3) > 0) {
            files = Damage.files(replica.scratch.path.resolve("db/log"), ".log");
        }
        Path file = files.get(random.nextInt(files.size()));
        long from = file.toString().endsWith(".log") ? 36 : 0;
        if (Files.size(file) > from) {
            Damage.flip(file, random.nextLong(from, Files.size(file)), random.nextInt(8));
        }
        replica.open();
        Statistics.label("a live record was hit")
                .collect(!replica.db.damagedKeys().isEmpty());
        Statistics.label("a live record was hit")
                .coverage(hits -> hits.check(true).count(count -> count >= Depth.quickOrThorough(2, 10)));
    }

    /** Audits, and then goes twice round the ring. */
    private void replicateEverywhere() throws IOException {
        for (Replica replica : replicas) {
            Stores.audit(replica.db);
        }
        for (int step = 0; step < 6; step++) {
            replicas.get((step + 1) % 3).db.syncFrom(replicas.get(step % 3).db, (_, _) -> {});
        }
        for (Replica from : replicas) {
            for (Replica to : replicas) {
                to.db.syncFrom(from.db, (_, _) -> {});
            }
        }
        rotting = null;
    }

    private void compareWithModel(IndexDb db) throws IOException {
        assertThat(Stores.items(db)).extracting(Item::key).containsExactlyInAnyOrderElementsOf(accepted.keySet());
        for (Item item : Stores.items(db)) {
            assertThat(CommitModel.of(item)).isEqualTo(CommitModel.outcome(accepted.get(item.key())));
            if (!item.deleted()) {
                assertThat(Stores.read(db, item.key())).contains(Stores.content(item.timestamp()));
            }
        }
        assertThat(Stores.audit(db)).allMatch(finding -> finding.kind() == AuditFinding.Kind.ORPHANED);
        assertThat(db.health().isHealthy()).isTrue();
        for (int partition = 0; partition < PARTITIONS; partition++) {
            assertThat(db.replicaDigest(partition))
                    .isEqualTo(replicas.getFirst().db.replicaDigest(partition));
            assertThat(db.partitionDigest(partition))
                    .isEqualTo(replicas.getFirst().db.partitionDigest(partition));
        }
    }
}
