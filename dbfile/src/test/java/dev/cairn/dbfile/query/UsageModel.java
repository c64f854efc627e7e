package dev.cairn.dbfile.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.BytePath;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** What {@link DiskUsage} should say, worked out the slow and plain way. */
final class UsageModel {
    private static final BigInteger MAX = BigInteger.valueOf(Long.MAX_VALUE);

    /** One name in a tree. Names with equal identities are one file. */
    record Name(String path, boolean regular, long bytes, Object identity, Duration age, long owner) {
        boolean isUnder(String top) {
            return top.equals(".") || path.equals(top) || path.startsWith(top + "/");
        }
    }

    private record Line(String name, long bytes, long earlierBytes, long count) {
        long magnitude() {
            return Math.abs(bytes - earlierBytes);
        }

        static Line of(Share share) {
            return new Line(share.name().toString(), share.bytes(), share.earlierBytes(), share.entryCount());
        }
    }

    private final String top;
    private final boolean comparing;
    private final List<Name> now;
    private final List<Name> earlier;

    /** The earlier names are null unless there is a comparison. */
    UsageModel(String top, List<Name> now, List<Name> earlier) {
        this.top = top;
        this.comparing = earlier != null;
        this.now = counted(now);
        this.earlier = comparing ? counted(earlier) : List.of();
    }

    /** The names under the top in walk order, where the later names of a file are neither files nor take space. */
    private List<Name> counted(List<Name> names) {
        Set<Object> seen = new HashSet<>();
        List<Name> counted = new ArrayList<>();
        for (Name name : names.stream()
                .sorted(Comparator.comparing(each -> BytePath.of(each.path)))
                .toList()) {
            if (name.isUnder(top)) {
                counted.add(seen.add(name.identity) ? name : new Name(name.path, false, 0, null, null, 0));
            }
        }
        return counted;
    }

    void check(DiskUsage usage, Random random) throws IOException {
        long limit = random.nextBoolean() ? Long.MAX_VALUE : random.nextInt(12);
        for (int depth : List.of(0, 1, 2, Integer.MAX_VALUE)) {
            List<Line> lines = new ArrayList<>();
            usage.forEachPath(BytePath.of(top), depth, limit, share -> lines.add(Line.of(share)));
            assertThat(lines).as("depth %d", depth).isEqualTo(greatest(paths(depth), limit));
        }
        assertThat(usage.total().map(Line::of)).isEqualTo(paths(0).stream().findFirst());

        List<Line> files = new ArrayList<>();
        usage.forEachFile(limit, share -> files.add(Line.of(share)));
        List<Line> allFiles = now.stream()
                .filter(Name::regular)
                .map(name -> new Line(name.path, name.bytes, 0, 1))
                .toList();
        assertThat(files).isEqualTo(greatest(allFiles, limit));

        checkGroups(usage, Grouping.EXTENSION, UsageModel::extension);
        checkGroups(usage, Grouping.AGE, UsageModel::age);
        if (usage.countsLinksOnce()) {
            checkGroups(usage, Grouping.OWNER, name -> Long.toString(name.owner));
        }
    }

    private void checkGroups(DiskUsage usage, Grouping grouping, Function<Name, String> key) throws IOException {
        List<Line> groups = new ArrayList<>();
        usage.forEachGroup(grouping, Long.MAX_VALUE, share -> groups.add(Line.of(share)));
        List<Line> expected = lines(name -> name.regular ? List.of(key.apply(name)) : List.of()).stream()
                .filter(line -> !comparing || line.magnitude() > 0)
                .toList();
        assertThat(new HashSet<>(groups)).as("%s", grouping).isEqualTo(new HashSet<>(expected));
        assertThat(groups).hasSameSizeAs(expected).isSortedAccordingTo(greatestFirst());
    }

    private List<Line> paths(int depth) {
        return lines(name -> pathsThatHold(name, depth)).stream()
                .filter(line -> !comparing || line.magnitude() > 0 || line.name.equals(top))
                .toList();
    }

    private List<String> pathsThatHold(Name name, int depth) {
        List<String> paths = new ArrayList<>(List.of(top));
        String path = name.path + "/";
        int slash = top.equals(".") ? -1 : top.length();
        while (paths.size() <= depth && !name.path.equals(".") && (slash = path.indexOf('/', slash + 1)) >= 0) {
            paths.add(path.substring(0, slash));
        }
        return paths;
    }

    /** Sums each name into all the lines that it belongs to. They come in walk order. */
    private List<Line> lines(Function<Name, List<String>> linesOf) {
        Map<BytePath, List<List<Name>>> members = new TreeMap<>();
        for (int side = 0; side < 2; side++) {
            for (Name name : side == 0 ? now : earlier) {
                for (String line : linesOf.apply(name)) {
                    members.computeIfAbsent(BytePath.of(line), _ -> List.of(new ArrayList<>(), new ArrayList<>()))
                            .get(side)
                            .add(name);
                }
            }
        }
        List<Line> lines = new ArrayList<>();
        members.forEach((name, sides) -> lines.add(new Line(
                name.toString(),
                sum(sides.get(0)),
                sum(sides.get(1)),
                sides.get(0).size())));
        return lines;
    }

    private static long sum(List<Name> names) {
        return names.stream()
                .map(name -> BigInteger.valueOf(name.bytes))
                .reduce(BigInteger.ZERO, BigInteger::add)
                .min(MAX)
                .longValueExact();
    }

    private static List<Line> greatest(List<Line> lines, long limit) {
        return lines.stream().sorted(greatestFirst()).limit(limit).toList();
    }

    private static Comparator<Line> greatestFirst() {
        return Comparator.comparingLong(Line::magnitude).reversed();
    }

    private static String extension(Name file) {
        String name = file.path.substring(file.path.lastIndexOf('/') + 1);
        return name.lastIndexOf('.') <= 0
                ? ""
                : name.substring(name.lastIndexOf('.') + 1)
                        .chars()
                        .mapToObj(c -> String.valueOf((char) (c < 128 ? Character.toLowerCase(c) : c)))
                        .collect(Collectors.joining());
    }

    private static String age(Name file) {
        long days = Math.floorDiv(file.age.toSeconds(), 86_400);
        return new TreeMap<>(Map.of(
                        Long.MIN_VALUE,
                        "in the future",
                        -1L,
                        "under a day",
                        1L,
                        "a day to a week",
                        7L,
                        "a week to a month",
                        30L,
                        "1 to 6 months",
                        180L,
                        "6 to 12 months",
                        365L,
                        "1 to 2 years",
                        730L,
                        "2 to 5 years",
                        1825L,
                        "5 to 10 years",
                        3650L,
                        "over 10 years"))
                .floorEntry(days)
                .getValue();
    }
}
