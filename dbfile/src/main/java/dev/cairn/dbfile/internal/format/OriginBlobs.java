package dev.cairn.dbfile.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cairn.core.internal.io.Leb128;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The five blobs between the header and the first entry: root, tool, OS, architecture and time. */
@SuppressWarnings("ArrayRecordComponent") // Origins are never compared.
public record OriginBlobs(byte[] root, String tool, String os, String architecture, OffsetDateTime created, long end) {
    private static final String TOOL = "cairn";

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

    /** The blobs of a snapshot that this process takes. */
    static byte[] encode(byte[] root, OffsetDateTime created) {
        List<byte[]> blobs = List.of(
                root,
                TOOL.getBytes(UTF_8),
                goOs().getBytes(UTF_8),
                goArchitecture().getBytes(UTF_8));
        int capacity = TimeBlob.MAX_BYTES;
        for (byte[] blob : blobs) {
            if (blob.length > BlobSpan.MAX_BYTES) {
                throw new IllegalArgumentException("a root may have 1 MiB, not " + blob.length + " bytes");
            }
            capacity += Leb128.MAX_BYTES + blob.length;
        }
        byte[] out = new byte[capacity];
        int end = 0;
        for (byte[] blob : blobs) {
            end = BlobSpan.put(out, end, blob);
        }

        int offsetSeconds = created.getOffset().getTotalSeconds();
        return Arrays.copyOf(out, TimeBlob.put(out, end, created.toEpochSecond(), created.getNano(), offsetSeconds));
    }

    public static OriginBlobs read(MappedFile file) throws FormatException {
        byte[][] blobs = new byte[4][];
        long at = Header.BYTES;
        for (int i = 0; i < blobs.length; i++) {
            long span = file.blob(at, file.length());
            blobs[i] = file.copyOfBlob(span);
            at = BlobSpan.end(span);
        }
        long time = file.blob(at, file.length());
        if (BlobSpan.length(time) < TimeBlob.MIN_BYTES - 1) {
            throw file.damaged(at, "expected a time, found " + BlobSpan.length(time) + " bytes");
        }
        return new OriginBlobs(
                blobs[0],
                new String(blobs[1], UTF_8),
                new String(blobs[2], UTF_8),
                new String(blobs[3], UTF_8),
                TimeBlob.read(file, at),
                BlobSpan.end(time));
    }
}
