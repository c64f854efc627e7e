package dev.cairn.dbfile.query;

import static dev.cairn.dbfile.HashAlgorithm.SHA_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.cairn.dbfile.EntryId;
import dev.cairn.dbfile.FileType;
import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Fixtures.Item;
import dev.cairn.dbfile.Fixtures.Scratch;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.Criterion.Case;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class SearchProperties {
    /** Pieces of a glob, each beside the regular expression that means the same. */
    private static final String[][] GLOB_PARTS = {
        {"*", "[^/]*"},
        {"*", "[^/]*"},
        {"?", "[^/]"},
        {"a", "a"},
        {"b", "b"},
        {"/", "/"},
        {".", "\\."},
        {"É", "É"},
        {"é", "é"},
        {"[a-b]", "[a-b]"},
        {"[^a]", "[^a/]"},
        {"[+\\-]", "[+\\-]"},
        {"\\*", "\\*"},
        {"\uDCE9", "\uDCE9"}
    };

    private record Pair(Criterion criterion, Predicate<Item> model) {}

    @Property(seed = "1", tries = 100)
    void agreesWithFilteringAList(@ForAll Random random) throws IOException {
        List<Item> items = Fixtures.shuffled(Fixtures.randomTree(random), random);
        items.replaceAll(item ->
                (random.nextInt(9) == 0 ? item.pending() : item).at(item.time().plusNanos(random.nextInt(3))));
        try (Scratch scratch = new Scratch();
                Snapshot snapshot = Snapshot.open(Fixtures.write(scratch.resolve("db"), SHA_1, items))) {
            for (int i = 0; i < 100; i++) {
                Pair pair = any(random);
                assertThat(Fixtures.paths(pair.criterion.search(snapshot)))
                        .isEqualTo(items.stream()
                                .filter(pair.model)
                                .map(item -> item.path().toString())
                                .toList());
            }
        }
    }

    private static Pair any(Random random) {
        if (random.nextInt(3) > 0) {
            return simple(random);
        }
        Pair a = any(random);
        Pair b = simple(random);
        return switch (random.nextInt(3)) {
            case 0 -> new Pair(a.criterion.and(b.criterion), a.model.and(b.model));
            case 1 -> new Pair(a.criterion.or(b.criterion), a.model.or(b.model));
            default -> new Pair(a.criterion.negate(), a.model.negate());
        };
    }

    private static Pair simple(Random random) {
        int number = random.nextInt(3);
        Instant time = Fixtures.TIME.toInstant().plusNanos(number);
        String hex = Integer.toHexString(random.nextInt(16));
        return switch (random.nextInt(12)) {
            case 0 -> new Pair(Criterion.size(number, 2), item -> item.size() >= number && item.size() <= 2);
            case 1 -> new Pair(Criterion.type(FileType.DIRECTORY, FileType.SYMBOLIC_LINK), item -> !item.isFile());
            case 2 ->
                new Pair(
                        Criterion.modifiedAfter(time),
                        item -> item.time().toInstant().isAfter(time));
            case 3 ->
                new Pair(
                        Criterion.modifiedBefore(time),
                        item -> item.time().toInstant().isBefore(time));
            case 4 ->
                new Pair(
                        Criterion.idPrefix(hex.toUpperCase(Locale.ROOT)),
                        item -> EntryId.forPath(item.path()).toString().startsWith(hex));
            case 5 ->
                new Pair(
                        Criterion.digestPrefix(hex),
                        item -> item.content() != null
                                && Fixtures.digest(SHA_1, item.content())
                                        .toString()
                                        .startsWith(hex));
            case 6 ->
                new Pair(
                        Criterion.pathRegex("/A.B$", Case.INSENSITIVE),
                        item -> item.path().toString().matches(".*/a.b"));
            default -> glob(random);
        };
    }

    private static Pair glob(Random random) {
        StringBuilder glob = new StringBuilder();
        StringBuilder regex = new StringBuilder();
        for (int i = random.nextInt(1, 5); i > 0; i--) {
            String[] part = GLOB_PARTS[random.nextInt(GLOB_PARTS.length)];
            glob.append(part[0]);
            regex.append(part[1]);
        }
        Case sensitivity = random.nextBoolean() ? Case.SENSITIVE : Case.INSENSITIVE;
        Predicate<String> model = Pattern.compile((sensitivity == Case.SENSITIVE ? "" : "(?iu)") + regex)
                .asMatchPredicate();
        return random.nextBoolean()
                ? new Pair(
                        Criterion.nameGlob(glob.toString(), sensitivity),
                        item -> model.test(item.path().name().toString()))
                : new Pair(
                        Criterion.pathGlob(glob.toString(), sensitivity),
                        item -> model.test(item.path().toString()));
    }

    @Example
    void badSyntaxIsRefused() {
        for (String glob : List.of("[", "[]", "[a", "[a-]", "[^", "a\\")) {
            assertThatIllegalArgumentException().as(glob).isThrownBy(() -> Criterion.nameGlob(glob, Case.SENSITIVE));
        }
        for (String hex : List.of("", "xy", "0".repeat(41))) {
            assertThatIllegalArgumentException().isThrownBy(() -> Criterion.idPrefix(hex));
        }
    }
}
