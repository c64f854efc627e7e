package dev.cairn.dbfile.query;

import static dev.cairn.dbfile.HashAlgorithm.SHA_1;
import static dev.cairn.dbfile.HashAlgorithm.SHA_256;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.FileMode;
import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Fixtures.Item;
import dev.cairn.dbfile.Fixtures.Scratch;
import dev.cairn.dbfile.HashAlgorithm;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Change.Field;
import dev.cairn.dbfile.query.Change.Kind;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterTry;
import net.jqwik.api.lifecycle.BeforeTry;

/** Comparisons of two snapshots against maps. The files are shuffled, in other zones, and partly pending. */
class ComparisonProperties {
    private Scratch scratch;
    private Map<BytePath, Item> before;
    private Map<BytePath, Item> after;
    private Snapshot left;
    private Snapshot right;

    private record Found(Kind kind, BytePath path, Set<Field> fields) {
        static Found of(Change change) {
            return new Found(change.kind(), change.entry().path(), change.fields());
        }
    }

    @BeforeTry
    void setUp() throws IOException {
        scratch = new Scratch();
    }

    @AfterTry
    void tearDown() throws IOException {
        left.close();
        right.close();
        scratch.close();
    }

    private void open(long seed, HashAlgorithm rightAlgorithm) throws IOException {
        Random random = new Random(seed);
        boolean alike = random.nextBoolean();
        before = alike ? longRun() : varied(random);
        after = alike ? longRun() : varied(random);
        if (alike) {
            editSparsely(before, random);
            editSparsely(after, random);
        }
        left = write("left", SHA_256, before, random);
        right = write("right", rightAlgorithm, after, random);
    }

    private Snapshot write(String name, HashAlgorithm algorithm, Map<BytePath, Item> tree, Random random)
            throws IOException {
        List<Item> items = List.copyOf(tree.values());
        return Snapshot.open(Fixtures.write(
                scratch.resolve(name),
                algorithm,
                random.nextBoolean() ? items : Fixtures.shuffled(items, random),
                random.nextInt(4) == 0 ? 0 : Long.MAX_VALUE));
    }

    /** Long stretches that are the same on both sides are passed over in blocks. */
    private static Map<BytePath, Item> longRun() {
        Map<BytePath, Item> tree = new TreeMap<>(Map.of(BytePath.ROOT, Fixtures.directory(".")));
        for (int i = 100; i < 500; i++) {
            Item item = i % 7 == 0 || i / 50 == 6 ? Fixtures.link("n" + i) : Fixtures.file("n" + i, "c" + i);
            tree.put(item.path(), item);
        }
        return tree;
    }

    private static void editSparsely(Map<BytePath, Item> tree, Random random) {
        for (int edits = random.nextInt(4); edits > 0; edits--) {
            String name = "n" + random.nextInt(100, 500);
            tree.computeIfPresent(BytePath.of(name), (_, item) -> switch (random.nextInt(4)) {
                case 0 -> null;
                case 1 -> item.pending();
                case 2 -> item.at(item.time().plusSeconds(1));
                default -> Fixtures.file(name, "edit");
            });
        }
        // The same pending digest on both sides is still no match.
        tree.computeIfPresent(BytePath.of("n222"), (_, item) -> item.pending());
    }

    private static Map<BytePath, Item> varied(Random random) {
        Map<BytePath, Item> tree = new TreeMap<>();
        ZoneOffset zone = ZoneOffset.ofHours(random.nextInt(-12, 13));
        for (Item plain : Fixtures.randomTree(random)) {
            Item item = plain.at(plain.time().withOffsetSameInstant(zone));
            tree.put(
                    item.path(),
                    switch (random.nextInt(12)) {
                        case 0 -> item.pending();
                        case 1 -> item.at(item.time().plusNanos(1));
                        case 2 -> item.with(new FileMode(item.mode().bits() ^ 1));
                        default -> item;
                    });
        }
        return tree;
    }

    @Property(seed = "1", tries = 200)
    void diffAgreesWithMaps(@ForAll long seed, @ForAll boolean sameAlgorithm) throws IOException {
        open(seed, sameAlgorithm ? SHA_256 : SHA_1);
        Set<BytePath> paths = new TreeSet<>(before.keySet());
        paths.addAll(after.keySet());
        List<Found> expected = new ArrayList<>();
        for (BytePath path : paths) {
            Item was = before.get(path);
            Item now = after.get(path);
            if (was == null || now == null) {
                expected.add(new Found(was == null ? Kind.ADDED : Kind.REMOVED, path, Set.of()));
            } else if (!differences(was, now, sameAlgorithm).isEmpty()) {
                expected.add(new Found(Kind.CHANGED, path, differences(was, now, sameAlgorithm)));
            }
        }

        List<Found> found = new ArrayList<>();
        Diff.Totals totals = Diff.inWalkOrder(left, right, change -> found.add(Found.of(change)));
        assertThat(found).isEqualTo(expected);
        assertThat(totals).isEqualTo(new Diff.Totals(paths.size() - expected.size(), sameAlgorithm ? undecided() : 0));

        found.clear();
        Diff.of(left, right).byKind(true).forEach(change -> found.add(Found.of(change)));
        assertThat(found)
                .isEqualTo(expected.stream()
                        .sorted(Comparator.comparing(Found::kind))
                        .toList());

        found.clear();
        Diff.of(left, right).byKind(true).forEach(change -> !found.add(Found.of(change)));
        assertThat(found).hasSize(Math.min(1, expected.size()));
    }

    private static Set<Field> differences(Item was, Item now, boolean comparable) {
        Set<Field> fields = EnumSet.allOf(Field.class);
        fields.removeIf(field -> switch (field) {
            case MODE -> was.mode().equals(now.mode());
            case SIZE -> was.size() == now.size();
            case TIME -> was.time().isEqual(now.time());
            case DIGEST -> !comparable || !knownToDiffer(was, now);
            case OWNER -> true;
        });
        return fields;
    }

    private static boolean knownToDiffer(Item was, Item now) {
        return was.content() != null && now.content() != null && !was.content().equals(now.content());
    }

    private long undecided() {
        return before.values().stream()
                .filter(was -> was.isFile() && after.containsKey(was.path()))
                .filter(was -> {
                    Item now = after.get(was.path());
                    return now.isFile() && was.size() == now.size() && (was.content() == null || now.content() == null);
                })
                .count();
    }

    @Property(seed = "2", tries = 100)
    void movesPairAllThatCanBePairedAndLoseNothing(@ForAll long seed) throws IOException {
        open(seed, SHA_256);
        List<Change> changes = new ArrayList<>();
        Diff.of(left, right).moves(true).forEach(changes::add);

        List<BytePath> gone = new ArrayList<>();
        List<BytePath> arrived = new ArrayList<>();
        for (Change change : changes) {
            if (change.kind() != Kind.CHANGED) {
                change.left().ifPresent(entry -> gone.add(entry.path()));
                change.right().ifPresent(entry -> arrived.add(entry.path()));
            }
            if (change.kind() == Kind.MOVED) {
                assertThat(change.entry().digest())
                        .isPresent()
                        .isEqualTo(change.right().orElseThrow().digest());
            }
        }
        assertThat(gone).containsExactlyInAnyOrderElementsOf(onlyIn(before, after));
        assertThat(arrived).containsExactlyInAnyOrderElementsOf(onlyIn(after, before));
        assertThat(changes.stream().filter(change -> change.kind() == Kind.REMOVED))
                .noneMatch(removed -> removed.entry().digest().isPresent()
                        && changes.stream()
                                .anyMatch(added -> added.kind() == Kind.ADDED
                                        && added.entry()
                                                .digest()
                                                .equals(removed.entry().digest())));
    }

    private static List<BytePath> onlyIn(Map<BytePath, Item> tree, Map<BytePath, Item> other) {
        return tree.keySet().stream().filter(path -> !other.containsKey(path)).toList();
    }

    @Property(seed = "3", tries = 100)
    void unsyncedAgreesWithMaps(@ForAll long seed) throws IOException {
        open(seed, SHA_256);
        List<BytePath> found = new ArrayList<>();
        assertThat(Unsynced.byPath(left, right, entry -> found.add(entry.path())))
                .isEqualTo(undecided());
        assertThat(found)
                .isEqualTo(before.values().stream()
                        .filter(file -> !file.isDirectory())
                        .filter(file -> {
                            Item copy = after.get(file.path());
                            return copy == null
                                    || file.mode().type() != copy.mode().type()
                                    || file.size() != copy.size()
                                    || knownToDiffer(file, copy);
                        })
                        .map(Item::path)
                        .toList());

        found.clear();
        List<String> held = after.values().stream()
                .map(Item::content)
                .filter(Objects::nonNull)
                .toList();
        assertThat(Unsynced.byContent(left, right, entry -> found.add(entry.path())))
                .isEqualTo(left.countPending() + right.countPending());
        assertThat(found)
                .containsExactlyInAnyOrderElementsOf(before.values().stream()
                        .filter(file -> file.isFile() && !held.contains(file.content()))
                        .map(Item::path)
                        .toList());
    }
}
