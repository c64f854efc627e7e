package dev.cairn.dbfile;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Builds snapshots whose digests are chosen, not computed, so that they can be as alike as a hostile writer likes. */
public final class SkewedFiles {
    /** Which bytes tell the digests apart. */
    public enum Skew {
        ALL_BYTES,
        FIRST_BYTES,
        MIDDLE_BYTES,
        LAST_BYTES,
        /** All digests are equal, and only the sizes differ. */
        NO_BYTES
    }

    /** What a file holds. The digest is null while it is pending. */
    public record Content(Digest digest, long sizeBytes) {}

    public record File(BytePath path, Content content) {}

    private SkewedFiles() {}

    /** Different numbers give different contents, but two numbers share each digest. */
    public static Content content(HashAlgorithm algorithm, Skew skew, int number) {
        ByteBuffer digest = ByteBuffer.allocate(algorithm.digestBytes());
        int mark = 1 + number / 2;
        switch (skew) {
            case ALL_BYTES -> new Random(mark).nextBytes(digest.array());
            case FIRST_BYTES -> digest.putInt(0, mark);
            case MIDDLE_BYTES -> digest.putInt(8, mark);
            case LAST_BYTES -> digest.putInt(digest.capacity() - Integer.BYTES, mark);
            case NO_BYTES -> digest.putInt(0, -1);
        }
        return new Content(Digest.of(digest.array()), 1 + (skew == Skew.NO_BYTES ? number : number % 2));
    }

    /** Files with paths of many lengths, of which a few are pending. */
    public static List<File> random(Random random, HashAlgorithm algorithm, Skew skew, int count, int contentCount) {
        List<File> files = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            String name = i + "x".repeat(random.nextInt(random.nextInt(50) == 0 ? 3000 : 20));
            Content content = random.nextInt(20) == 0
                    ? new Content(null, 1)
                    : content(algorithm, skew, random.nextInt(contentCount));
            files.add(new File(BytePath.of(name), content));
        }
        return files;
    }

    /** A directory comes before every seventh file, so that rows and entries are numbered differently. */
    public static Path write(Path file, HashAlgorithm algorithm, List<File> files) throws IOException {
        try (SnapshotWriter writer = SnapshotWriter.create(file, Fixtures.ROOT)) {
            for (int i = 0; i < files.size(); i++) {
                if (i % 7 == 0) {
                    writer.add(BytePath.of("d" + i), 4096, Fixtures.DIRECTORY, Fixtures.TIME);
                }
                writer.add(files.get(i).path(), files.get(i).content().sizeBytes(), Fixtures.FILE, Fixtures.TIME);
            }
            try (DigestWriter digests = writer.commitWithHashTable(algorithm)) {
                for (int i = 0; i < files.size(); i++) {
                    if (files.get(i).content().digest() != null) {
                        digests.write(i + i / 7 + 1, files.get(i).content().digest());
                    }
                }
            }
        }
        return file;
    }
}
