package dev.cairn.dbfile;

import dev.cairn.dbfile.internal.format.SnapshotOutput;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Builds snapshots from plain descriptions. */
public final class Fixtures {
    public static final OffsetDateTime TIME = OffsetDateTime.parse("2024-02-29T12:00:00.5Z");
    public static final FileMode FILE = FileMode.ofPosix(0100644);
    public static final FileMode DIRECTORY = FileMode.ofPosix(0040755);
    public static final FileMode LINK = FileMode.ofPosix(0120777);
    public static final BytePath ROOT = BytePath.of("/srv/sample");

    /** Names that sort on both sides of a slash, and some that are awkward in other ways. */
    private static final List<String> NAMES =
            List.of("a", "a-b", "a.b", "a0", "b", "B", "+", ".h", "é", "x\uDCE9", "x\uDCEA", "long-name-of-a-file.txt");

    /**
     * What a snapshot is to say of one path.
     *
     * @param content null for anything but a hashed file
     */
    public record Item(BytePath path, FileMode mode, long size, OffsetDateTime time, String content) {
        public boolean isFile() {
            return mode.type() == FileType.REGULAR_FILE;
        }

        public boolean isDirectory() {
            return mode.type() == FileType.DIRECTORY;
        }

        public Item pending() {
            return new Item(path, mode, size, time, null);
        }

        public Item at(OffsetDateTime newTime) {
            return new Item(path, mode, size, newTime, content);
        }

        public Item with(FileMode newMode) {
            return new Item(path, newMode, size, time, content);
        }
    }

    private Fixtures() {}

    public static Item file(String path, String content) {
        return new Item(BytePath.of(path), FILE, content.length(), TIME, content);
    }

    public static Item directory(String path) {
        return new Item(BytePath.of(path), DIRECTORY, 4096, TIME, null);
    }

    public static Item link(String path) {
        return new Item(BytePath.of(path), LINK, 3, TIME, null);
    }

    /** A small tree in walk order, from so few names and contents that two trees have much in common. */
    public static List<Item> randomTree(Random random) {
        List<Item> items = new ArrayList<>(List.of(directory(".")));
        grow(random, "", 0, items);
        items.sort(Comparator.comparing(Item::path));
        return items;
    }

    private static void grow(Random random, String prefix, int depth, List<Item> items) {
        for (int i = 0; i < NAMES.size() >> depth; i++) {
            String path = prefix + NAMES.get(i);
            int kind = random.nextInt(16);
            if (kind < 5) {
                items.add(directory(path));
                grow(random, path + "/", depth + 1, items);
            } else if (kind < 11) {
                items.add(file(path, List.of("", "1", "2", "33").get(random.nextInt(4))));
            } else if (kind == 11) {
                items.add(link(path));
            }
        }
    }

    public static <T> List<T> shuffled(List<T> items, Random random) {
        List<T> copy = new ArrayList<>(items);
        Collections.shuffle(copy, random);
        return copy;
    }

    public static Digest digest(HashAlgorithm algorithm, String content) {
        return Digest.of(algorithm.newMessageDigest().digest(content.getBytes(StandardCharsets.UTF_8)));
    }

    /** Without an algorithm there is no hash table. */
    public static Path write(Path file, HashAlgorithm algorithm, List<Item> items) throws IOException {
        return write(file, algorithm, items, SnapshotOutput.MAX_NARROW_BYTES);
    }

    public static Path write(Path file, HashAlgorithm algorithm, List<Item> items, long maxNarrowBytes)
            throws IOException {
        try (SnapshotWriter writer = new SnapshotWriter(file, ROOT, true, maxNarrowBytes)) {
            for (Item item : items) {
                writer.add(item.path(), item.size(), item.mode(), item.time());
            }
            if (algorithm == null) {
                writer.commit();
                return file;
            }
            try (DigestWriter digests = writer.commitWithHashTable(algorithm)) {
                for (int i = 0; i < items.size(); i++) {
                    if (items.get(i).content() != null) {
                        digests.write(i, digest(algorithm, items.get(i).content()));
                    }
                }
            }
        }
        return file;
    }

    /** Writes the snapshot's index, and returns the snapshot. */
    public static Path indexed(Path file) throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            snapshot.writeIndex();
        }
        return file;
    }

    public static List<String> paths(EntryCursor cursor) throws IOException {
        List<String> paths = new ArrayList<>();
        while (cursor.next()) {
            paths.add(cursor.path().toString());
        }
        return paths;
    }

    public static List<Entry> entries(Path file) throws IOException {
        try (Snapshot snapshot = Snapshot.open(file)) {
            snapshot.check();
            return snapshot.entries().toList();
        }
    }

    public static void patch(Path file, long offset, byte... bytes) throws IOException {
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            out.seek(offset);
            out.write(bytes);
        }
    }

    /** A temporary directory for properties, which cannot use JUnit's. */
    public static final class Scratch implements AutoCloseable {
        private final Path directory;

        public Scratch() throws IOException {
            // In memory where that is possible, since properties sync thousands of small files.
            Path memory = Path.of("/dev/shm");
            directory = Files.isWritable(memory)
                    ? Files.createTempDirectory(memory, "cairn")
                    : Files.createTempDirectory("cairn");
        }

        public Path resolve(String name) {
            return directory.resolve(name);
        }

        @Override
        public void close() throws IOException {
            deleteTree(directory);
        }
    }

    public static void deleteTree(Path top) throws IOException {
        try (Stream<Path> files = Files.walk(top)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
