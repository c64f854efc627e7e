package dev.cairn.dbfile.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.SnapshotFormatException;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MappedFileTest {
    @TempDir
    Path directory;

    @Test
    void matchingSeesEveryByteOfAnyLengthUpToTheEndOfTheFile() throws IOException {
        byte[] content = new byte[27];
        new Random(1).nextBytes(content);
        try (Arena arena = Arena.ofConfined()) {
            MappedFile file = MappedFile.map(
                    Files.write(directory.resolve("file"), content), arena, SnapshotFormatException.FACTORY);
            for (int start = 0; start <= content.length; start++) {
                byte[] rest = Arrays.copyOfRange(content, start, content.length);
                assertThat(file.matches(start, rest)).isTrue();
                for (int changed = 0; changed < rest.length; changed++) {
                    byte[] other = rest.clone();
                    other[changed] ^= (byte) 0x80;
                    assertThat(file.matches(start, other)).isFalse();
                }
            }
        }
    }
}
