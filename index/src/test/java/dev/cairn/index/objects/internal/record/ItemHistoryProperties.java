package dev.cairn.index.objects.internal.record;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.index.internal.log.RecordBuffer;
import dev.cairn.index.objects.CommitModel;
import dev.cairn.index.objects.CommitModel.Commit;
import dev.cairn.index.objects.CommitModel.Kind;
import dev.cairn.index.objects.Metadata;
import dev.cairn.index.objects.Stores;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ItemHistoryProperties {
    private static Version versionOf(Commit commit) {
        byte kind = commit.kind() == Kind.DELETE ? ItemRecord.TOMBSTONE : ItemRecord.IN_FILE;
        return Version.withoutContent(kind, commit.timestamp());
    }

    /** The history after some commits, of which the first is no update. It goes through its record at each step. */
    private static ItemHistory after(List<Commit> commits) {
        ItemHistory history = ItemHistory.of(
                versionOf(commits.getFirst()), stored(commits.getFirst().metadata()));
        for (Commit next : commits.subList(1, commits.size())) {
            history = next.kind() == Kind.UPDATE
                    ? ArrivalOrder.update(history, stored(next.metadata()))
                    : ArrivalOrder.commit(history, versionOf(next), stored(next.metadata()));
            RecordBuffer record = new RecordBuffer();
            record.set(ItemRecord.encode(Key.FIRST, history));
            assertThat(ItemRecord.isWellFormed(record)).isTrue();
            assertThat(ItemRecord.history(record).isSameAs(history)).isTrue();
        }
        return history;
    }

    private static Headers stored(Metadata metadata) {
        return Headers.of(metadata.toMap());
    }

    private static String bytes(ItemHistory history) {
        return HexFormat.of().formatHex(ItemRecord.encode(Key.FIRST, history));
    }

    private static List<Commit> distinctCommits(Random random) {
        List<Commit> commits = new ArrayList<>(List.of(new Commit(Kind.PUT, 1, Stores.headers(1, "Content-Type=1"))));
        for (int timestamp = 2, last = random.nextInt(2, 12); timestamp <= last; timestamp++) {
            commits.add(Commit.random(random, timestamp));
        }
        return commits;
    }

    /** Some of the commits, some more than once, in any order that does not begin with an update. */
    private static List<Commit> delivery(List<Commit> commits, double share, Random random) {
        List<Commit> delivered = new ArrayList<>(List.of(commits.getFirst()));
        for (Commit commit : commits) {
            delivered.addAll(Collections.nCopies(random.nextDouble() < share ? random.nextInt(1, 3) : 0, commit));
        }
        do {
            Collections.shuffle(delivered, random);
        } while (delivered.getFirst().kind() == Kind.UPDATE);
        return delivered;
    }

    @Property(seed = "1", tries = 1500)
    void anyOrderAndRepetitionGiveTheModelsOutcomeAndTheSameBytes(@ForAll long seed) {
        Random random = new Random(seed);
        List<Commit> commits = distinctCommits(random);
        ItemHistory history = after(delivery(commits, 1, random));

        Commit expected = CommitModel.outcome(commits);
        assertThat(history.version().timestamp()).isEqualTo(expected.timestamp());
        assertThat(history.metadata()).isEqualTo(stored(expected.metadata()));
        assertThat(bytes(history)).isEqualTo(bytes(after(commits)));
    }

    @Property(seed = "2", tries = 1000)
    void joinIsCommutativeAssociativeAndIdempotent(@ForAll long seed) {
        Random random = new Random(seed);
        List<Commit> commits = distinctCommits(random);
        ItemHistory a = after(delivery(commits, 0.5, random));
        ItemHistory b = after(delivery(commits, 0.5, random));
        ItemHistory c = after(delivery(commits, 0.5, random));

        assertThat(bytes(a.join(b))).isEqualTo(bytes(b.join(a)));
        assertThat(bytes(a.join(b).join(c))).isEqualTo(bytes(a.join(b.join(c))));
        assertThat(bytes(a.join(a))).isEqualTo(bytes(a));
        assertThat(bytes(a.join(after(commits)))).isEqualTo(bytes(after(commits)));
    }

    /** Gives a commit an X-Timestamp that has nothing to do with its timestamp, or none. */
    private static Commit withAnyText(Commit commit, Random random) {
        Map<String, String> headers = new HashMap<>(commit.metadata().toMap());
        headers.compute("X-Timestamp", (_, _) -> random.nextInt(3) == 0 ? null : "" + random.nextInt(4));
        return new Commit(commit.kind(), commit.timestamp(), Metadata.of(headers));
    }

    @Property(seed = "3", tries = 1000)
    void contentsAndDeletionsCommuteWhateverTheirTextsSay(@ForAll long seed) {
        Random random = new Random(seed);
        List<Commit> commits = distinctCommits(random).stream()
                .filter(commit -> commit.kind() != Kind.UPDATE)
                .map(commit -> withAnyText(commit, random))
                .toList();
        assertThat(bytes(after(delivery(commits, 1, random)))).isEqualTo(bytes(after(commits)));
    }

    @Property(seed = "4", tries = 1500)
    void replicasAgreeAfterExchangingStatesEvenIfEverythingTies(@ForAll long seed) {
        Random random = new Random(seed);
        List<Commit> commits = distinctCommits(random).stream()
                .map(commit -> new Commit(
                        commit.kind(),
                        random.nextInt(1, 5),
                        withAnyText(commit, random).metadata()))
                .toList();
        ItemHistory[] ring = new ItemHistory[3];
        for (int i = 0; i < ring.length; i++) {
            ring[i] = after(delivery(commits, 0.6, random));
        }
        assertThat(bytes(ring[0].join(ring[1]))).isEqualTo(bytes(ring[1].join(ring[0])));
        for (int step = 0; step < 4 * ring.length; step++) {
            ring[(step + 1) % 3] = ring[(step + 1) % 3].join(ring[step % 3]);
        }
        assertThat(bytes(ring[0])).isEqualTo(bytes(ring[1])).isEqualTo(bytes(ring[2]));
    }

    /** Commits that come in order merge as in Hummingbird, also if they have no X-Timestamp at all. */
    @Property(seed = "5", tries = 1000)
    void commitsInOrderEndAsHummingbirdsMergeHasThem(@ForAll long seed, @ForAll boolean withTexts) {
        Random random = new Random(seed);
        List<Commit> commits = new ArrayList<>();
        Metadata merged = Metadata.EMPTY;
        for (Commit commit : distinctCommits(random)) {
            Metadata headers = Metadata.of(stored(commit.metadata())
                    .filter(key -> !Headers.describesContent(key) && (withTexts || !key.equals("X-Timestamp")))
                    .toMap());
            if (commit.kind() == Kind.DELETE) {
                // Only here do the two differ: nothing is inherited across a deletion.
                commits.add(new Commit(Kind.DELETE, 2 * commit.timestamp() - 1, headers));
                headers = withTexts
                        ? Metadata.of(
                                Map.of("X-Timestamp", headers.get("X-Timestamp").get() + "+"))
                        : headers;
                merged = Metadata.EMPTY;
            }
            commits.add(
                    new Commit(commit.kind() == Kind.UPDATE ? Kind.UPDATE : Kind.PUT, 2 * commit.timestamp(), headers));
            merged = Metadata.merge(headers, merged);
            assertThat(after(commits).metadata()).isEqualTo(stored(merged));
        }
    }
}
