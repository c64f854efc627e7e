package dev.cairn.index.internal.log;

import dev.cairn.core.internal.io.Disk;
import dev.cairn.index.StoreFormatException;
import dev.cairn.index.StoreFormatException.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/** A log's directory: numbered segments, and a manifest that says which of them count. */
public record LogFiles(Disk disk, Path directory) {
    /** The log's ID, the segment's number, and where the records of the segment before it end. */
    static final FileHeader SEGMENT = new FileHeader("CLOG", 3);

    private static final FileHeader MANIFEST = new FileHeader("CMAN", 3);
    private static final String SUFFIX = ".log";

    record Manifest(long logId, long first, long last) {}

    Path segment(long number) {
        return directory.resolve(HexFormat.of().toHexDigits((int) number) + SUFFIX);
    }

    Manifest readManifest() throws IOException {
        long[] fields = MANIFEST.read(directory.resolve("manifest"));
        if (fields[1] < 1 || fields[2] < fields[1] || fields[2] > Integer.MAX_VALUE) {
            throw new StoreFormatException(
                    directory.resolve("manifest"), Problem.DAMAGED, 0, "expected a range of segments");
        }
        return new Manifest(fields[0], fields[1], fields[2]);
    }

    void writeManifest(Manifest manifest) throws IOException {
        MANIFEST.write(disk, directory.resolve("manifest"), manifest.logId, manifest.first, manifest.last);
    }

    /** Returns where the records of the segment before it end. */
    long readSegmentHeader(long logId, long number) throws IOException {
        long[] fields = SEGMENT.read(segment(number));
        if (fields[0] != logId || fields[1] != number) {
            throw new StoreFormatException(segment(number), Problem.DAMAGED, 0, "expected a segment of this log");
        }
        return fields[2];
    }

    void createSegment(long logId, long number, long previousEnd) throws IOException {
        SEGMENT.write(disk, segment(number), logId, number, previousEnd);
    }

    /** The numbers of all the segments that are there, in order. */
    List<Long> listSegments() throws IOException {
        return names().stream()
                .filter(name -> name.matches("[0-7][0-9a-f]{7}\\.log"))
                .map(name -> HexFormat.fromHexDigitsToLong(name, 0, 8))
                .sorted()
                .toList();
    }

    /** Removes what a crash left: temporaries, segments that were compacted, and one that was never used. */
    void sweep(Manifest manifest) throws IOException {
        for (long number : listSegments()) {
            if (number > manifest.last && Files.size(segment(number)) > SEGMENT.sizeBytes() && hasRecords(number)) {
                throw new StoreFormatException(segment(number), Problem.DAMAGED, 0, "expected the manifest to list it");
            }
        }
        for (long number : listSegments()) {
            if (number < manifest.first || number > manifest.last) {
                disk.delete(segment(number));
            }
        }
        for (String name : names()) {
            if (name.startsWith(".cairn-") && name.endsWith(".tmp")) {
                disk.delete(directory.resolve(name));
            }
        }
    }

    private boolean hasRecords(long number) throws IOException {
        try (SegmentReader reader = new SegmentReader(this, SEGMENT.read(segment(number))[0], number)) {
            return reader.read(SEGMENT.sizeBytes(), new RecordBuffer());
        }
    }

    private List<String> names() throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.map(file -> String.valueOf(file.getFileName())).toList();
        }
    }
}
