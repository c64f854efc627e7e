package dev.cairn.dbfile;

import dev.cairn.dbfile.Fixtures.Scratch;
import java.io.IOException;
import java.nio.file.Files;

/** Any bytes as a snapshot, let past the checksum, give a result or a format exception for every read. */
public final class SnapshotFuzzer {
    private SnapshotFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        try (Scratch scratch = new Scratch()) {
            EveryRead.attempt(Files.write(scratch.resolve("db"), DamageProperties.withMatchingChecksum(input.clone())));
        }
    }
}
