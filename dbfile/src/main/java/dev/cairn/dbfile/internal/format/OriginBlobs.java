package dev.cairn.dbfile.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cairn.dbfile.BytePath;
import dev.cairn.dbfile.Origin;
import dev.cairn.dbfile.SnapshotFormatException;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The five blobs between the header and the first entry: root, tool, OS, architecture and time. */
public record OriginBlobs(Origin origin, long end) {
    private static final String TOOL = "cairn";

    /** The origin of a snapshot that this process takes. */
    public static Origin here(BytePath root, OffsetDateTime now) {
        return new Origin(root, TOOL, goOs(), goArchitecture(), now);
    }

    private static String goOs() {
        String name = System.getProperty("os.name", "").toLowerCase(Locale.ROOT);
        if (name.startsWith("mac")) {
            return "darwin";
        }
        return name.startsWith("windows") ? "windows" : name;
    }

    private static String goArchitecture() {
        String name = System.getProperty("os.arch", "");
        return switch (name) {
            case "x86_64" -> "amd64";
            case "aarch64" -> "arm64";
            default -> name;
        };
    }

    static byte[] toBytes(Origin origin) {
        List<byte[]> blobs = List.of(
                origin.root().toBytes(),
                origin.tool().getBytes(UTF_8),
                origin.os().getBytes(UTF_8),
                origin.architecture().getBytes(UTF_8));
        int capacity = TimeBlob.MAX_BYTES;
        for (byte[] blob : blobs) {
            if (blob.length > Blobs.MAX_BYTES) {
                throw new IllegalArgumentException("a root may have 1 MiB, not " + blob.length + " bytes");
            }
            capacity += Blobs.MAX_LENGTH_BYTES + blob.length;
        }
        byte[] out = new byte[capacity];
        int end = 0;
        for (byte[] blob : blobs) {
            end = Blobs.put(out, end, blob);
        }
        OffsetDateTime created = origin.created();
        int offsetSeconds = created.getOffset().getTotalSeconds();
        return Arrays.copyOf(out, TimeBlob.put(out, end, created.toEpochSecond(), created.getNano(), offsetSeconds));
    }

    public static OriginBlobs read(MappedFile file) throws SnapshotFormatException {
        byte[][] blobs = new byte[4][];
        long at = Header.BYTES;
        for (int i = 0; i < blobs.length; i++) {
            long span = file.blob(at, file.length());
            blobs[i] = file.copyOf(BlobSpan.start(span), BlobSpan.length(span));
            at = BlobSpan.end(span);
        }
        long time = file.blob(at, file.length());
        if (BlobSpan.length(time) < TimeBlob.MIN_BYTES - 1) {
            throw file.damaged(at, "expected a time, found " + BlobSpan.length(time) + " bytes");
        }
        Origin origin = new Origin(
                BytePath.of(blobs[0]),
                new String(blobs[1], UTF_8),
                new String(blobs[2], UTF_8),
                new String(blobs[3], UTF_8),
                TimeBlob.read(file, at));
        return new OriginBlobs(origin, BlobSpan.end(time));
    }
}
