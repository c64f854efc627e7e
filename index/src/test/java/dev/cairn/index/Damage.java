package dev.cairn.index;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Does to files what bad media do. It changes them in place, so that a store that has them mapped sees it. */
public final class Damage {
    private Damage() {}

    /** A place in a file. */
    public record Place(Path file, int offset) {}

    /** The files below a directory whose names end so, in order. */
    public static List<Path> files(Path directory, String suffix) throws IOException {
        try (Stream<Path> files = Files.walk(directory)) {
            return files.filter(
                            file -> Files.isRegularFile(file) && file.toString().endsWith(suffix))
                    .sorted()
                    .toList();
        }
    }

    /** Where a text first stands in a store's log. */
    public static Place find(Path store, String text) throws IOException {
        for (Path segment : files(store.resolve("db/log"), ".log")) {
            int offset = Files.readString(segment, ISO_8859_1).indexOf(text);
            if (offset >= 0) {
                return new Place(segment, offset);
            }
        }
        throw new AssertionError("no segment holds " + text);
    }

    public static void flipBitIn(Path store, String text) throws IOException {
        Place place = find(store, text);
        flip(place.file, place.offset, 0);
    }

    public static void flip(Path file, long offset, int bit) throws IOException {
        try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
            bytes.seek(offset);
            int old = bytes.read();
            bytes.seek(offset);
            bytes.write(old ^ 1 << bit);
        }
    }

    public static void zero(Path file, long from, long to) throws IOException {
        try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
            bytes.seek(from);
            bytes.write(new byte[(int) (Math.min(to, bytes.length()) - from)]);
        }
    }

    /** Deletes the second copies of a store's keys, so that damage to its log can no longer be pinned on any. */
    public static void loseLabels(Path store) throws IOException {
        for (Path labels : files(store.resolve("db/log"), ".keys")) {
            Files.delete(labels);
        }
    }

    /** The bytes and the time of every file below a directory, to see that nothing has changed. */
    public static Map<Path, String> everyFile(Path directory) throws IOException {
        Map<Path, String> contents = new TreeMap<>();
        for (Path file : files(directory, "")) {
            contents.put(file, Files.getLastModifiedTime(file) + HexFormat.of().formatHex(Files.readAllBytes(file)));
        }
        return contents;
    }
}
