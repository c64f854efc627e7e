package dev.cairn.dbfile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.Fixtures.Scratch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32;

/** Any bytes as the companion of a sound snapshot give an answer or a format exception, and change no entry. */
public final class CompanionFuzzer {
    private static final Path SNAPSHOT = FrozenFormatsTest.FROZEN.resolve("paired.ajfs");
    private static final int HEADER_BYTES = 64;

    private CompanionFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        // The last byte is no part of the file if it is 0, and then the checksums stay as they are.
        boolean raw = input.length == 0 || input[input.length - 1] == 0;
        byte[] bytes = raw ? Arrays.copyOf(input, Math.max(0, input.length - 1)) : withChecksums(input);
        try (Scratch scratch = new Scratch()) {
            Path file = Files.copy(SNAPSHOT, scratch.resolve("db"));
            Files.write(scratch.resolve("db.meta"), bytes);
            try (Snapshot snapshot = Snapshot.open(file)) {
                assertThat(snapshot.entries()).isEqualTo(Fixtures.entries(SNAPSHOT));
            }
            assertThat(EveryRead.attempt(file)).isTrue();
        }
    }

    /** Makes the three checksums match, wherever the header says that their parts are. */
    static byte[] withChecksums(byte[] input) {
        ByteBuffer file = ByteBuffer.wrap(input.clone()).order(ByteOrder.LITTLE_ENDIAN);
        if (input.length >= HEADER_BYTES) {
            long bodyEnd = HEADER_BYTES + 42L * file.getInt(12) + file.getLong(40) + file.getInt(36);
            putChecksum(file, 48, HEADER_BYTES, bodyEnd);
            putChecksum(file, 56, bodyEnd + 4L * file.getInt(24), input.length - 4);
            putChecksum(file, 60, 0, 60);
        }
        return file.array();
    }

    private static void putChecksum(ByteBuffer file, int at, long from, long to) {
        if (0 <= from && from <= to && to <= file.capacity()) {
            CRC32 crc = new CRC32();
            crc.update(file.slice((int) from, (int) (to - from)));
            file.putInt(at, (int) crc.getValue());
        }
    }
}
