package dev.cairn.dbfile.query;

import static dev.cairn.dbfile.HashAlgorithm.SHA_256;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Fixtures.Item;
import dev.cairn.dbfile.Fixtures.Scratch;
import dev.cairn.dbfile.Snapshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.statistics.Statistics;

class DuplicatesProperties {

    private record Place(int source, String path) {
        Place parent() {
            return new Place(
                    source,
                    path.contains("/") ? path.substring(0, path.lastIndexOf('/')) : path.equals(".") ? "" : ".");
        }
    }

    @Property(seed = "1", tries = 200)
    void agreesWithComparingEverythingToEverything(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int count, @ForAll @IntRange(max = 2) int minBytes)
            throws IOException {
        Random random = new Random(seed);
        Map<String, Set<Place>> files = new HashMap<>();
        Map<List<String>, Set<Place>> directories = new HashMap<>();
        Map<Place, Long> sizes = new HashMap<>();
        List<Snapshot> snapshots = new ArrayList<>();
        try (Scratch scratch = new Scratch()) {
            for (int source = 0; source < count; source++) {
                List<Item> tree = treeWithACopy(random);
                snapshots.add(Snapshot.open(
                        Fixtures.write(scratch.resolve("" + source), SHA_256, Fixtures.shuffled(tree, random))));
                for (Item item : tree) {
                    Place place = new Place(source, item.path().toString());
                    List<Item> below = below(place.path, tree);
                    sizes.put(
                            place,
                            item.isFile()
                                    ? item.size()
                                    : below.stream()
                                            .filter(Item::isFile)
                                            .mapToLong(Item::size)
                                            .sum());
                    if (item.content() != null && item.size() > 0) {
                        files.computeIfAbsent(item.content(), _ -> new HashSet<>())
                                .add(place);
                    } else if (below.stream().anyMatch(Item::isFile)
                            && below.stream().noneMatch(inner -> inner.isFile() && inner.content() == null)) {
                        directories
                                .computeIfAbsent(describe(below), _ -> new HashSet<>())
                                .add(place);
                    }
                }
            }
            Duplicates duplicates =
                    Duplicates.sharedBy(snapshots).minBytes(minBytes).largestFirst(true);

            List<Set<Place>> found = new ArrayList<>();
            duplicates.forEachFileGroup(group -> found.add(members(group, snapshots, sizes)));
            assertGroups(found, repeated(files.values(), count), sizes, minBytes);

            found.clear();
            duplicates.forEachDirectoryGroup(group -> found.add(members(group, snapshots, sizes)));
            List<Set<Place>> equal = repeated(directories.values(), count);
            List<Set<Place>> topmost = equal.stream()
                    .filter(group ->
                            group.stream().anyMatch(place -> equal.stream().noneMatch(g -> g.contains(place.parent()))))
                    .toList();
            assertGroups(found, topmost, sizes, minBytes);
            Statistics.collect(topmost.size() < equal.size());
            Statistics.coverage(nested -> nested.check(true).count(tries -> tries > 10));
        } finally {
            snapshots.forEach(Snapshot::close);
        }
    }

    private static List<Item> treeWithACopy(Random random) {
        List<Item> tree = new ArrayList<>(Fixtures.randomTree(random));
        // From few seeds, so that different snapshots have it too.
        List<Item> shared = Fixtures.randomTree(new Random(random.nextInt(3)));
        for (String top : List.of("copy1", "copy2")) {
            for (Item item : shared) {
                tree.add(new Item(
                        BytePath.of(top).resolve(item.path()), item.mode(), item.size(), item.time(), item.content()));
            }
        }
        tree.replaceAll(item -> random.nextInt(60) == 0 ? item.pending() : item);
        return tree;
    }

    /** With paths relative to the directory. */
    private static List<Item> below(String directory, List<Item> tree) {
        String prefix = directory.equals(".") ? "" : directory + "/";
        return tree.stream()
                .filter(item -> item.path().toString().startsWith(prefix)
                        && !item.path().equals(BytePath.ROOT))
                .map(item -> new Item(
                        BytePath.of(item.path().toString().substring(prefix.length())),
                        item.mode(),
                        item.size(),
                        item.time(),
                        item.content()))
                .toList();
    }

    private static List<String> describe(List<Item> items) {
        return items.stream()
                .map(item -> item.path() + " " + item.mode().type() + " " + item.content())
                .sorted()
                .toList();
    }

    private static List<Set<Place>> repeated(Collection<Set<Place>> groups, int snapshotCount) {
        return groups.stream()
                .filter(group -> snapshotCount == 1
                        ? group.size() > 1
                        : group.stream().map(Place::source).distinct().count() > 1)
                .toList();
    }

    private static Set<Place> members(DuplicateGroup group, List<Snapshot> snapshots, Map<Place, Long> sizes)
            throws IOException {
        Set<Place> places = new HashSet<>();
        for (long i = 0; i < group.count(); i++) {
            DuplicateGroup.Member member = group.member(i);
            places.add(new Place(
                    snapshots.indexOf(member.snapshot()), member.path().toString()));
        }
        assertThat(places).hasSize((int) group.count()).allMatch(place -> sizes.get(place) == group.sizeBytes());
        return places;
    }

    private static void assertGroups(
            List<Set<Place>> found, List<Set<Place>> all, Map<Place, Long> sizes, int minBytes) {
        assertThat(found)
                .isSortedAccordingTo(Comparator.comparingLong(
                        group -> -sizes.get(group.iterator().next())))
                .containsExactlyInAnyOrderElementsOf(all.stream()
                        .filter(group -> sizes.get(group.iterator().next()) >= minBytes)
                        .toList());
    }
}
