package dev.cairn.dbfile.query;

import static dev.cairn.dbfile.HashAlgorithm.SHA_256;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.Fixtures.Scratch;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.scan.TreeScanner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Real trees with hard links, against a model that knows which file each name was made for. */
class HardLinkProperties {
    private static final int LONGEST = 3;
    private static final List<String> PLACES = List.of("a", "a", "a", "a", "b", "b", "outside");
    private static final TreeScanner SCANNER =
            TreeScanner.builder().hash(SHA_256).threads(2).build();

    /** Files of one size have the same content. */
    private record Name(String place, String path, int file, int size) {}

    @Property(seed = "1", tries = 60)
    void duplicatesAndStatisticsCountEachFileOnce(@ForAll long seed, @ForAll @IntRange(max = 500) int count)
            throws IOException {
        try (Scratch scratch = new Scratch()) {
            List<Name> names = create(scratch, new Random(seed), seed % 2 == 0 ? count : count % 16);
            try (Snapshot a = SCANNER.capture(scratch.resolve("a"));
                    Snapshot b = SCANNER.capture(scratch.resolve("b"))) {
                assertThat(HashStatistics.of(a)).isEqualTo(statistics(names));
                for (boolean everyName : List.of(false, true)) {
                    assertThat(found(Duplicates.in(a).hardLinks(everyName)))
                            .isEqualTo(groups(names, List.of("a"), everyName));
                    assertThat(found(Duplicates.sharedBy(List.of(a, b))
                                    .hardLinks(everyName)
                                    .largestFirst(true)))
                            .isEqualTo(groups(names, List.of("a", "b"), everyName));
                }
            }
        }
    }

    private static List<Name> create(Scratch scratch, Random random, int count) throws IOException {
        for (String place : PLACES) {
            Files.createDirectories(scratch.resolve(place));
        }
        List<Name> names = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            String place = PLACES.get(random.nextInt(PLACES.size()));
            String name = String.valueOf(1000 + i);
            Path path = scratch.resolve(place).resolve(name);
            if (i > 0 && random.nextBoolean()) {
                Name other = names.get(random.nextInt(i));
                Files.createLink(path, scratch.resolve(other.place).resolve(other.path));
                names.add(new Name(place, name, other.file, other.size));
            } else {
                int size = random.nextInt(LONGEST + 1);
                Files.write(path, new byte[size]);
                names.add(new Name(place, name, i, size));
            }
        }
        return names;
    }

    private static List<Name> select(List<Name> names, List<String> places, int size) {
        return places.stream()
                .flatMap(place -> names.stream().filter(name -> name.place.equals(place) && name.size == size))
                .toList();
    }

    private static HashStatistics statistics(List<Name> names) {
        long hashed = 0;
        long duplicates = 0;
        long total = 0;
        long reclaimable = 0;
        for (int size = 0; size <= LONGEST; size++) {
            List<Name> inside = select(names, List.of("a"), size);
            Set<Integer> files = new HashSet<>(inside.stream().map(Name::file).toList());
            hashed += inside.size();
            if (files.size() > 1) {
                long all = files.size();
                select(names, List.of("b", "outside"), size).forEach(name -> files.remove(name.file));
                duplicates += all;
                total += size * all;
                reclaimable += size * Math.min(files.size(), all - 1);
            }
        }
        return new HashStatistics(hashed, 0, 0, duplicates, total, reclaimable);
    }

    private static Set<List<String>> groups(List<Name> names, List<String> places, boolean everyName) {
        Set<List<String>> groups = new HashSet<>();
        for (int size = 1; size <= LONGEST; size++) {
            Set<Integer> seen = new HashSet<>();
            List<Name> listed = select(names, places, size).stream()
                    .filter(name -> seen.add(name.file) || everyName)
                    .toList();
            if (listed.size() > 1 && listed.stream().map(Name::place).distinct().count() == places.size()) {
                List<Integer> files = listed.stream().map(Name::file).toList();
                List<String> lines = new ArrayList<>(List.of("total " + size * seen.size()));
                listed.forEach(name -> lines.add(name.path + " is " + files.indexOf(name.file)));
                groups.add(lines);
            }
        }
        return groups;
    }

    private static Set<List<String>> found(Duplicates duplicates) throws IOException {
        Set<List<String>> groups = new HashSet<>();
        duplicates.forEachFileGroup(group -> {
            List<String> lines = new ArrayList<>(List.of("total " + group.totalBytes()));
            for (long i = 0; i < group.count(); i++) {
                lines.add(group.member(i).path() + " is " + group.firstNameOf(i));
            }
            groups.add(lines);
            return true;
        });
        return groups;
    }
}
