package dev.cairn.dbfile.query;

import static dev.cairn.dbfile.HashAlgorithm.SHA_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.DigestWriter;
import dev.cairn.dbfile.Entry;
import dev.cairn.dbfile.EntryCursor;
import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Fixtures.Item;
import dev.cairn.dbfile.Fixtures.Scratch;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.SnapshotFormatException;
import dev.cairn.dbfile.internal.checks.UnsoundDigests;
import dev.cairn.dbfile.internal.search.Blocks;
import dev.cairn.testing.Depth.QuickTries;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/** An index changes how much a search reads, and never what it finds. */
class IndexedSearchProperties {
    private static final int SEARCHES = 60;

    enum Mishap {
        FLIPPED_BITS,
        ZEROED_STRETCH,
        SWAPPED_PAGES,
        TRUNCATED,
        OF_ANOTHER_SNAPSHOT,
        DIGESTS_FILLED_IN_UNDER_THE_SAME_TIME,
        DIGESTS_REPLACED
    }

    @Property(seed = "1", tries = 150)
    @QuickTries(15)
    void aSoundIndexRulesOutMuchAndLosesNothing(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        RandomSearches searches = new RandomSearches(random, random.nextInt(1, 2500));
        List<Item> items = random.nextInt(4) == 0 ? Fixtures.shuffled(searches.items(), random) : searches.items();
        try (Scratch scratch = new Scratch()) {
            Path file = Fixtures.write(scratch.resolve("db"), SHA_1, items, random.nextBoolean() ? 0 : Long.MAX_VALUE);
            try (Snapshot snapshot = Snapshot.open(Fixtures.indexed(file))) {
                for (int i = 0; i < SEARCHES; i++) {
                    Criterion criterion = searches.criterion();
                    List<String> found = Fixtures.paths(criterion.search(snapshot));
                    assertThat(found).isEqualTo(RandomSearches.plainly(criterion, snapshot));
                    Statistics.collect(!found.isEmpty() && entriesRead(criterion, snapshot) < items.size() / 4);
                }
            }
        }
        Statistics.coverage(foundInFewBlocks -> foundInFewBlocks.check(true).percentage(share -> share > 25));
    }

    static long entriesRead(Criterion criterion, Snapshot snapshot) {
        CandidateBlocks candidates = new CandidateBlocks(snapshot, criterion);
        long blocks = 0;
        for (SearchBatch batch = candidates.nextBatch(512); batch != null; batch = candidates.nextBatch(512)) {
            blocks += batch.blockCount();
        }
        return blocks * Blocks.ENTRIES;
    }

    @Property(seed = "2", tries = 210)
    @QuickTries(28)
    void aDamagedOrStaleIndexChangesNoAnswer(@ForAll long seed, @ForAll Mishap mishap) throws IOException {
        Random random = new Random(seed);
        RandomSearches searches = new RandomSearches(random, 1200);
        try (Scratch scratch = new Scratch()) {
            Path file = scratch.resolve("db");
            indexWith(mishap, file, searches.items(), random);
            try (Snapshot snapshot = Snapshot.open(file)) {
                for (int i = 0; i < SEARCHES; i++) {
                    Criterion criterion = searches.criterion();
                    assertThat(Fixtures.paths(criterion.search(snapshot)))
                            .isEqualTo(RandomSearches.plainly(criterion, snapshot));
                }
                assertThat(UnsoundDigests.fromIndex(snapshot).map(UnsoundDigests::pending))
                        .isIn(Optional.empty(), Optional.of(snapshot.countPending()));
            }
        }
    }

    /** Leaves a sound snapshot of the items, beside an index that has met with the mishap. */
    private static void indexWith(Mishap mishap, Path file, List<Item> items, Random random) throws IOException {
        switch (mishap) {
            case OF_ANOTHER_SNAPSHOT -> {
                Fixtures.indexed(Fixtures.write(file, SHA_1, Fixtures.shuffled(items, random)));
                Fixtures.write(file, SHA_1, items);
            }
            case DIGESTS_FILLED_IN_UNDER_THE_SAME_TIME -> {
                List<Item> partly = new ArrayList<>(items);
                partly.subList(items.size() / 2, items.size()).replaceAll(Item::pending);
                FileTime time = Files.getLastModifiedTime(Fixtures.indexed(Fixtures.write(file, SHA_1, partly)));
                writeDigests(file, items, "");
                Files.setLastModifiedTime(file, time);
            }
            case DIGESTS_REPLACED -> {
                writeDigests(Fixtures.write(file, SHA_1, items), items, "other ");
                writeDigests(Fixtures.indexed(file), items, "");
            }
            default -> {
                Path index = Path.of(Fixtures.indexed(Fixtures.write(file, SHA_1, items)) + ".idx");
                Files.write(index, damage(Files.readAllBytes(index), mishap, random));
            }
        }
    }

    private static void writeDigests(Path file, List<Item> items, String prefix) throws IOException {
        try (DigestWriter writer = DigestWriter.open(file)) {
            for (int i = 0; i < items.size(); i++) {
                if (items.get(i).content() != null) {
                    writer.write(i, Fixtures.digest(SHA_1, prefix + items.get(i).content()));
                }
            }
        }
    }

    private static byte[] damage(byte[] index, Mishap mishap, Random random) {
        int page = 4096;
        // The first half or so is the table of IDs, which no search reads.
        int at = random.nextInt(index.length / 2, index.length - page);
        switch (mishap) {
            case ZEROED_STRETCH -> Arrays.fill(index, at, at + random.nextInt(1, page), (byte) 0);
            case SWAPPED_PAGES -> System.arraycopy(index, at / page * page, index, at / page * page + page, page);
            case FLIPPED_BITS -> {
                index[at] ^= (byte) (1 << random.nextInt(8));
                index[random.nextInt(random.nextInt(4) == 0 ? 64 : index.length)] ^= 1;
            }
            default -> {
                return Arrays.copyOf(index, at);
            }
        }
        return index;
    }

    @Property(seed = "3", tries = 100)
    @QuickTries(15)
    void aDamagedSnapshotGivesTheRightAnswerOrPartOfItAndAnError(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        RandomSearches searches = new RandomSearches(random, 1200);
        try (Scratch scratch = new Scratch()) {
            Path file = Fixtures.indexed(Fixtures.write(scratch.resolve("db"), SHA_1, searches.items()));
            try (Snapshot sound = Snapshot.open(Files.copy(file, scratch.resolve("sound")))) {
                var header = sound.inner().layout().header();
                boolean inEntries = random.nextInt(4) > 0;
                long at = inEntries
                        ? random.nextLong(header.entriesOffset(), header.lookupOffset())
                        : random.nextLong(header.lookupOffset() + 4, header.featuresOffset() - 4);
                Fixtures.patch(file, at, (byte) (Files.readAllBytes(file)[(int) at] ^ 1 << random.nextInt(8)));
                try (Snapshot damaged = Snapshot.open(file)) {
                    for (int i = 0; i < SEARCHES; i++) {
                        Statistics.collect(isAnsweredWhole(searches.criterion(), damaged, sound));
                    }
                }
            }
        }
        Statistics.coverage(whole -> {
            whole.check(true).percentage(share -> share > 25);
            whole.check(false).percentage(share -> share > 10);
        });
    }

    private static boolean isAnsweredWhole(Criterion criterion, Snapshot damaged, Snapshot sound) throws IOException {
        List<Entry> expected = entries(criterion.search(sound));
        List<Entry> found = new ArrayList<>();
        try {
            Search.of(criterion)
                    .run(List.of(damaged), match -> found.add(match.entry().entry()));
            assertThat(found).isEqualTo(expected);
            return true;
        } catch (SnapshotFormatException reported) {
            List<Entry> missing = new ArrayList<>(expected);
            missing.removeAll(new HashSet<>(found));
            assertThat(found).hasSize(expected.size() - missing.size());
            assertThat(missing.stream()
                            .map(entry -> entry.index() / Blocks.ENTRIES)
                            .distinct())
                    .hasSizeLessThanOrEqualTo(1);
            return false;
        }
    }

    private static List<Entry> entries(EntryCursor cursor) throws IOException {
        List<Entry> entries = new ArrayList<>();
        while (cursor.next()) {
            entries.add(cursor.entry());
        }
        return entries;
    }

    private record Found(int position, Entry entry) {}

    @Property(seed = "4", tries = 40)
    @QuickTries(6)
    void anOrderAndALimitAreThoseOfASortedList(@ForAll long seed, @ForAll Search.Order order) throws IOException {
        Random random = new Random(seed);
        RandomSearches searches = new RandomSearches(random, 3000);
        try (Scratch scratch = new Scratch();
                Snapshot indexed = Snapshot.open(
                        Fixtures.indexed(Fixtures.write(scratch.resolve("indexed"), SHA_1, searches.items())));
                Snapshot plain = Snapshot.open(
                        Fixtures.write(scratch.resolve("plain"), null, new RandomSearches(random, 2000).items()))) {
            List<Snapshot> snapshots = Fixtures.shuffled(List.of(indexed, plain, indexed), random);
            for (long limit : List.of(0L, 1L, 7L, 1500L, Long.MAX_VALUE - 1, Long.MAX_VALUE)) {
                Criterion criterion =
                        random.nextBoolean() ? searches.criterion().negate() : searches.criterion();
                List<Found> expected = new ArrayList<>();
                for (int position = 0; position < snapshots.size(); position++) {
                    for (Entry entry : entries(criterion.search(snapshots.get(position)))) {
                        expected.add(new Found(position, entry));
                    }
                }
                expected.sort(comparator(order));

                Search search = Search.of(criterion).orderedBy(order).limit(limit);
                List<Found> found = new ArrayList<>();
                long count = search.run(
                        snapshots,
                        match -> found.add(
                                new Found(match.position(), match.entry().entry())));

                assertThat(found).isEqualTo(expected.stream().limit(limit).toList());
                assertThat(count).isEqualTo(found.size()).isEqualTo(search.count(snapshots));
            }
        }
    }

    private static Comparator<Found> comparator(Search.Order order) {
        return switch (order) {
            case FILE -> Comparator.comparingInt(Found::position);
            case SIZE ->
                Comparator.comparingLong((Found found) -> found.entry.sizeBytes())
                        .reversed();
            case TIME ->
                Comparator.comparing((Found found) -> found.entry.modified().toInstant())
                        .reversed();
        };
    }
}
