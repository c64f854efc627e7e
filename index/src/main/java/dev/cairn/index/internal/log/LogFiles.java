package dev.cairn.index.internal.log;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.core.internal.io.Inode;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.StoreFormatException.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/**
 * A log's directory: numbered segments, a file of {@linkplain Label labels} beside each, and a manifest that says which
 * segments count. A label has the first {@code labelBytes} of its record; with 0 the log has no labels.
 */
public record LogFiles(Disk disk, Path directory, int labelBytes) {
    /** The log's ID, the segment's number, and where the records of the segment before it end. */
    static final FileHeader SEGMENT = new FileHeader("CLOG", 3, 3);

    static final int FIRST_OFFSET = SEGMENT.sizeBytes();

    private static final FileHeader MANIFEST = new FileHeader("CMAN", 3, 4);
    private static final String SEGMENT_SUFFIX = ".log";
    private static final String LABELS_SUFFIX = ".keys";

    /** The last segment is durable up to {@code syncedEnd}, so a loss there is no torn end. It is 0 in version 1. */
    record Manifest(long logId, long first, long last, long syncedEnd) {}

    public LogFiles(Disk disk, Path directory) {
        this(disk, directory, 0);
    }

    LogFiles at(Path otherDirectory) {
        return new LogFiles(disk, otherDirectory, labelBytes);
    }

    public Path segment(long number) {
        return numbered(number, SEGMENT_SUFFIX);
    }

    Path labels(long number) {
        return numbered(number, LABELS_SUFFIX);
    }

    private Path numbered(long number, String suffix) {
        return directory.resolve(HexFormat.of().toHexDigits((int) number) + suffix);
    }

    private static boolean isNumbered(String name, String suffix) {
        return name.matches("[0-7][0-9a-f]{7}\\" + suffix);
    }

    /** Whether a copy of the log has a hard link to a segment or to its labels. */
    boolean isShared(long number) throws IOException {
        return Inode.isShared(segment(number)) || Inode.isShared(labels(number));
    }

    Manifest readManifest() throws IOException {
        Path file = directory.resolve("manifest");
        long[] fields = MANIFEST.read(disk, file);
        if (fields[1] < 1 || fields[2] < fields[1] || fields[2] > Integer.MAX_VALUE || fields[3] >>> 31 != 0) {
            throw new StoreFormatException(file, Problem.DAMAGED, 0, "expected a range of segments");
        }
        return new Manifest(fields[0], fields[1], fields[2], fields[3]);
    }

    void writeManifest(Manifest manifest) throws IOException {
        assert manifest.first <= manifest.last && manifest.syncedEnd >= FIRST_OFFSET : manifest;
        MANIFEST.write(
                disk, directory.resolve("manifest"), manifest.logId, manifest.first, manifest.last, manifest.syncedEnd);
    }

    /** Returns where the records of the segment before it end. */
    long readSegmentHeader(long logId, long number) throws IOException {
        long[] fields = SEGMENT.read(disk, segment(number));
        if (fields[0] != logId || fields[1] != number || fields[2] >>> 31 != 0) {
            throw new StoreFormatException(segment(number), Problem.DAMAGED, 0, "expected a segment of this log");
        }
        return fields[2];
    }

    void createSegment(long logId, long number, long previousEnd) throws IOException {
        SEGMENT.write(disk, segment(number), logId, number, previousEnd);
    }

    void deleteSegment(long number) throws IOException {
        disk.delete(segment(number));
        if (labelBytes > 0) {
            disk.delete(labels(number));
        }
    }

    /** The numbers of all the segments of which there is a file, if only that of their labels, in order. */
    List<Long> listSegments() throws IOException {
        return names().stream()
                .filter(name -> isNumbered(name, SEGMENT_SUFFIX) || isNumbered(name, LABELS_SUFFIX))
                .map(name -> HexFormat.fromHexDigitsToLong(name, 0, 8))
                .distinct()
                .sorted()
                .toList();
    }

    /** Refuses a manifest that is older than the segments, as a copy of a log in use may have. */
    void requireNoneUnlisted(Manifest manifest) throws IOException {
        for (long number : listSegments()) {
            if (number > manifest.last && hasRecords(number)) {
                throw new StoreFormatException(segment(number), Problem.DAMAGED, 0, "expected the manifest to list it");
            }
        }
    }

    /** Removes what a crash left: temporaries, segments that were compacted, and one that was never used. */
    void sweep(Manifest manifest) throws IOException {
        for (long number : listSegments()) {
            if (number < manifest.first || number > manifest.last) {
                deleteSegment(number);
            }
        }
        for (String name : names()) {
            if (name.startsWith(".cairn-") && name.endsWith(".tmp")) {
                disk.delete(directory.resolve(name));
            }
        }
    }

    /** Whether a log was ever written here, even if its manifest has gone. A cut-off creation does not count. */
    public boolean exists() throws IOException {
        if (!Files.isDirectory(directory)) {
            return false;
        }
        if (Files.exists(directory.resolve("manifest"))) {
            return true;
        }
        for (long number : listSegments()) {
            if (hasRecords(number)) {
                return true;
            }
        }
        return false;
    }

    private boolean hasRecords(long number) throws IOException {
        if (!Files.exists(segment(number)) || Files.size(segment(number)) <= FIRST_OFFSET) {
            return false;
        }
        try (SegmentReader reader = new SegmentReader(this, SEGMENT.read(disk, segment(number))[0], number)) {
            return reader.read(FIRST_OFFSET, new RecordBuffer());
        }
    }

    private List<String> names() throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.map(file -> String.valueOf(file.getFileName())).toList();
        }
    }
}
