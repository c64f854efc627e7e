package dev.cairn.dbfile;

import static dev.cairn.dbfile.HashAlgorithm.SHA_256;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.Fixtures.Item;
import dev.cairn.dbfile.Fixtures.Scratch;
import dev.cairn.dbfile.query.HashStatistics;
import dev.cairn.dbfile.query.Statistics;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Every way of reading agrees with what was written, in any order, form and algorithm, with or without an index. */
class SnapshotProperties {

    @Property(seed = "1", tries = 150)
    void readsBackWhatWasWritten(
            @ForAll long seed,
            @ForAll HashAlgorithm algorithm,
            @ForAll boolean shuffle,
            @ForAll boolean wide,
            @ForAll boolean indexed)
            throws IOException {
        Random random = new Random(seed);
        List<Item> tree = Fixtures.randomTree(random).stream()
                .map(item -> random.nextInt(8) == 0 ? item.pending() : item)
                .toList();
        List<Item> items = shuffle ? Fixtures.shuffled(tree, random) : tree;
        List<Entry> expected = IntStream.range(0, items.size())
                .mapToObj(i -> entry(i, items.get(i), algorithm))
                .toList();
        try (Scratch scratch = new Scratch()) {
            Path file = Fixtures.write(scratch.resolve("db"), algorithm, items, wide ? 0 : Long.MAX_VALUE);
            if (indexed) {
                try (Snapshot snapshot = Snapshot.open(file)) {
                    snapshot.writeIndex();
                }
            }
            try (Snapshot snapshot = Snapshot.open(file)) {
                snapshot.check();
                assertThat(snapshot.version()).isEqualTo(wide ? 0x8001 : 1);
                assertThat(snapshot.entries().toList()).isEqualTo(expected);
                assertThat(snapshot.entries().parallel().toList()).isEqualTo(expected);
                EntryCursor cursor = snapshot.cursor();
                for (Entry entry : expected.reversed()) {
                    assertThat(cursor.find(BytePath.of(entry.path() + "?"))).isFalse();
                    assertThat(cursor.find(entry.path())).isTrue();
                    assertThat(cursor.entry()).isEqualTo(entry);
                    assertThat(snapshot.entry(entry.index())).isEqualTo(entry);
                    assertThat(snapshot.find(entry.path())).contains(entry);
                    assertThat(snapshot.find(BytePath.of(entry.path() + "?"))).isEmpty();
                }
                checkMaps(snapshot, expected);
                checkStatistics(snapshot, items);
            }
        }
    }

    private static Entry entry(int index, Item item, HashAlgorithm algorithm) {
        Optional<Digest> digest = Optional.ofNullable(item.content()).map(text -> Fixtures.digest(algorithm, text));
        return new Entry(
                index, EntryId.forPath(item.path()), item.path(), item.size(), item.mode(), item.time(), digest);
    }

    private static void checkMaps(Snapshot snapshot, List<Entry> entries) throws IOException {
        Map<EntryId, Entry> byId = new HashMap<>();
        Map<EntryId, Digest> digests = new HashMap<>();
        Map<Digest, Long> firstIndexes = new HashMap<>();
        for (Entry entry : entries) {
            byId.put(entry.id(), entry);
            entry.digest().ifPresent(digest -> digests.put(entry.id(), digest));
            entry.digest().ifPresent(digest -> firstIndexes.putIfAbsent(digest, entry.index()));
        }
        // Each direction of equals iterates over one map and looks up in the other.
        assertThat(snapshot.entriesById()).isEqualTo(byId);
        assertThat(byId).isEqualTo(snapshot.entriesById());
        assertThat(snapshot.digestsById()).isEqualTo(digests);
        assertThat(digests).isEqualTo(snapshot.digestsById());
        assertThat(snapshot.indexesByDigest()).isEqualTo(firstIndexes);
        assertThat(firstIndexes).isEqualTo(snapshot.indexesByDigest());
    }

    private static void checkStatistics(Snapshot snapshot, List<Item> items) throws IOException {
        LongSummaryStatistics sizes =
                items.stream().filter(Item::isFile).mapToLong(Item::size).summaryStatistics();
        long directories = items.stream().filter(Item::isDirectory).count();
        assertThat(Statistics.of(snapshot))
                .isEqualTo(new Statistics(directories, sizes.getCount(), sizes.getSum(), Math.max(0, sizes.getMax())));

        Collection<List<Item>> groups = items.stream()
                .filter(item -> item.content() != null)
                .collect(Collectors.groupingBy(Item::content))
                .values();
        long hashed = groups.stream().mapToLong(List::size).sum();
        List<List<Item>> repeated =
                groups.stream().filter(group -> group.size() > 1).toList();
        long count = repeated.stream().mapToLong(List::size).sum();
        long bytes =
                repeated.stream().flatMap(List::stream).mapToLong(Item::size).sum();
        long kept =
                repeated.stream().mapToLong(group -> group.getFirst().size()).sum();
        assertThat(HashStatistics.of(snapshot))
                .extracting(
                        HashStatistics::hashedCount,
                        HashStatistics::pendingCount,
                        HashStatistics::damagedCount,
                        HashStatistics::duplicateCount,
                        HashStatistics::duplicateBytes,
                        HashStatistics::reclaimableBytes)
                .containsExactly(hashed, sizes.getCount() - hashed, 0L, count, bytes, bytes - kept);
    }

    @Property(seed = "2", tries = 100)
    void findsSubtreesAndChildrenInAnyOrderAndWithGaps(@ForAll long seed, @ForAll boolean shuffle) throws IOException {
        Random random = new Random(seed);
        List<Item> whole = Fixtures.randomTree(random);
        List<Item> kept = whole.stream().filter(_ -> random.nextInt(10) > 0).toList();
        List<String> sorted = kept.stream()
                .map(item -> item.path().toString())
                .sorted(Comparator.comparing(SnapshotProperties::names, SnapshotProperties::compareNames))
                .toList();
        try (Scratch scratch = new Scratch();
                Snapshot snapshot = Snapshot.open(Fixtures.write(
                        scratch.resolve("db"), SHA_256, shuffle ? Fixtures.shuffled(kept, random) : kept))) {
            for (Item top : whole) {
                List<String> prefix = names(top.path().toString());
                List<String> subtree = sorted.stream()
                        .filter(path -> names(path).stream()
                                .limit(prefix.size())
                                .toList()
                                .equals(prefix))
                        .toList();
                assertThat(Fixtures.paths(snapshot.subtree(top.path()))).isEqualTo(subtree);
                assertThat(Fixtures.paths(snapshot.children(top.path())))
                        .isEqualTo(subtree.stream()
                                .filter(path -> names(path).size() == prefix.size() + 1)
                                .toList());
            }
        }
    }

    private static List<String> names(String path) {
        return path.equals(".") ? List.of() : List.of(path.split("/", -1));
    }

    private static int compareNames(List<String> a, List<String> b) {
        return Arrays.compare(
                a.toArray(new String[0]),
                b.toArray(new String[0]),
                (x, y) -> Arrays.compareUnsigned(
                        BytePath.of(x).toBytes(), BytePath.of(y).toBytes()));
    }
}
