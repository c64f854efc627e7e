package dev.cairn.dbfile.query;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Fixtures;
import dev.cairn.dbfile.Fixtures.Item;
import dev.cairn.dbfile.Fixtures.Scratch;
import dev.cairn.dbfile.Snapshot;
import dev.cairn.dbfile.query.UsageModel.Name;
import dev.cairn.dbfile.scan.TreeScanner;
import dev.cairn.testing.Depth.QuickTries;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class DiskUsageProperties {
    private static final List<String> ENDINGS =
            List.of("", ".", ".jpg", ".JPG", ".tar.gz", ".8-bytes!", ".8-bytes!and-more", ".8-bytes!AND-less", "-x");
    private static final List<Integer> AGES_IN_DAYS = List.of(-3, 0, 1, 6, 7, 30, 179, 180, 365, 730, 1825, 3650);

    @Property(seed = "1", tries = 60)
    @QuickTries(12)
    void realTreesWithLinksAndHolesMatchTheModel(@ForAll long seed) throws Exception {
        Random random = new Random(seed);
        boolean apparent = random.nextInt(3) == 0;
        try (Scratch scratch = new Scratch()) {
            Path root = Files.createDirectory(scratch.resolve("tree"));
            change(root, random, random.nextInt(500));
            try (Snapshot earlier = TreeScanner.builder().build().capture(root)) {
                List<Name> before = namesIn(root, apparent, earlier);
                change(root, random, random.nextInt(100));
                try (Snapshot snapshot = TreeScanner.builder().build().capture(root)) {
                    check(snapshot, namesIn(root, apparent, snapshot), earlier, before, apparent, random);
                }
            }
        }
    }

    private static void change(Path root, Random random, int steps) throws IOException {
        List<Path> directories;
        List<Path> files;
        try (Stream<Path> walk = Files.walk(root)) {
            List<Path> all = walk.sorted().toList();
            directories =
                    new ArrayList<>(all.stream().filter(Files::isDirectory).toList());
            files = new ArrayList<>(all.stream().filter(Files::isRegularFile).toList());
        }
        for (int step = 0; step < steps; step++) {
            Path path = pick(directories, random).resolve(random.nextInt(40) + pick(ENDINGS, random));
            int kind = random.nextInt(10);
            if (Files.exists(path, NOFOLLOW_LINKS)) {
                continue;
            }
            if (kind == 0) {
                directories.add(Files.createDirectory(path));
            } else if (kind == 1) {
                Files.createSymbolicLink(path, Path.of("nowhere".repeat(1 + random.nextInt(30))));
            } else if (kind <= 3 && !files.isEmpty()) {
                files.add(Files.createLink(path, pick(files, random)));
            } else if (kind == 4 && !files.isEmpty()) {
                Files.delete(files.remove(random.nextInt(files.size())));
            } else {
                files.add(createFile(path, random));
            }
        }
    }

    private static Path createFile(Path path, Random random) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            file.seek(random.nextInt(4) == 0 ? random.nextLong(1L << 36) : 0);
            file.write(new byte[random.nextInt(20_000)]);
        }
        Instant time = Instant.now().minus(Duration.ofDays(pick(AGES_IN_DAYS, random)));
        Files.setLastModifiedTime(path, FileTime.from(time));
        if ("root".equals(System.getProperty("user.name"))) {
            Files.setAttribute(path, "unix:uid", 1000 + random.nextInt(3));
        }
        return path;
    }

    /** Java cannot see how many blocks a file has, so this asks find. */
    private static List<Name> namesIn(Path root, boolean apparent, Snapshot snapshot) throws Exception {
        Process find = new ProcessBuilder("find", root.toString(), "-printf", "%y %s %b %i %Ts %U %P\\n").start();
        long created = snapshot.origin().created().toEpochSecond();
        return new String(find.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .map(line -> line.split(" ", -1))
                .map(field -> new Name(
                        field[6].isEmpty() ? "." : field[6],
                        field[0].equals("f"),
                        apparent ? Long.parseLong(field[1]) : 512 * Long.parseLong(field[2]),
                        field[3],
                        Duration.ofSeconds(created - Long.parseLong(field[4])),
                        Long.parseLong(field[5])))
                .toList();
    }

    @Property(seed = "1", tries = 300)
    @QuickTries(40)
    void soDoSnapshotsInAnyOrderWithMissingDirectoriesAndHugeSizes(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        List<Item> before = oddTree(random);
        List<Item> now = oddTree(random);
        try (Scratch scratch = new Scratch();
                Snapshot earlier = Snapshot.open(Fixtures.write(scratch.resolve("earlier"), null, before));
                Snapshot snapshot = Snapshot.open(Fixtures.write(scratch.resolve("now"), null, now))) {
            check(snapshot, namesOf(now, snapshot), earlier, namesOf(before, earlier), false, random);
        }
    }

    private static List<Item> oddTree(Random random) {
        long largest = random.nextInt(3) == 0 ? Long.MAX_VALUE / (1 + random.nextInt(40)) : 1L << 34;
        List<Item> items = Fixtures.randomTree(random).stream()
                .filter(item -> !item.isDirectory() || random.nextInt(5) > 0)
                .map(item -> new Item(item.path(), item.mode(), random.nextLong(largest), item.time(), null))
                .toList();
        return random.nextBoolean() ? items : Fixtures.shuffled(items, random);
    }

    @Example
    void moreExtensionsThanTheCacheHoldsAreSummedAlike() throws IOException {
        Random random = new Random(1);
        List<Item> items = new ArrayList<>();
        for (int i = 0; i < 20_000; i++) {
            String path = (10_000 + i) + "." + Integer.toString(random.nextInt(8000), 2 + i % 2 * 8);
            items.add(new Item(BytePath.of(path), Fixtures.FILE, i, Fixtures.TIME, null));
        }
        try (Scratch scratch = new Scratch();
                Snapshot snapshot = Snapshot.open(Fixtures.write(scratch.resolve("many"), null, items));
                DiskUsage usage = DiskUsage.of(snapshot).measure()) {
            new UsageModel(".", namesOf(items, snapshot), null).check(usage, random);
            List<Long> largest = new ArrayList<>();
            usage.forEachFile(2, share -> largest.add(share.bytes()));
            assertThat(largest).containsExactly(19_999L, 19_998L);
        }
    }

    private static List<Name> namesOf(List<Item> items, Snapshot snapshot) {
        return items.stream()
                .map(item -> new Name(
                        item.path().toString(),
                        item.isFile(),
                        item.size(),
                        item.path(),
                        Duration.between(item.time(), snapshot.origin().created()),
                        0))
                .toList();
    }

    private static void check(
            Snapshot snapshot, List<Name> now, Snapshot earlier, List<Name> before, boolean apparent, Random random)
            throws IOException {
        List<String> tops = new ArrayList<>(List.of(".", "absent"));
        for (List<Name> names : List.of(now, now, before)) {
            tops.add(names.isEmpty() ? "." : pick(names, random).path().replaceFirst("/[^/]*$", ""));
        }
        for (String top : tops) {
            DiskUsage.Builder builder =
                    DiskUsage.of(snapshot).apparent(apparent).under(BytePath.of(top));
            try (DiskUsage usage = builder.measure()) {
                new UsageModel(top, now, null).check(usage, random);
            }
            try (DiskUsage growth = builder.since(earlier).measure()) {
                new UsageModel(top, now, before).check(growth, random);
            }
        }
    }

    private static <T> T pick(List<T> list, Random random) {
        return list.get(random.nextInt(list.size()));
    }
}
