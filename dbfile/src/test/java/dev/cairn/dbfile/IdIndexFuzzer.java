package dev.cairn.dbfile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.Fixtures.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Any bytes as the ID index of a sound snapshot change no answer. */
public final class IdIndexFuzzer {
    private IdIndexFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        try (Scratch scratch = new Scratch()) {
            Path file = Files.copy(FrozenFormatsTest.FROZEN.resolve("narrow.ajfs"), scratch.resolve("db"));
            Files.write(scratch.resolve("db.idx"), input);
            try (Snapshot snapshot = Snapshot.open(file)) {
                for (Entry entry : snapshot.entries().toList()) {
                    assertThat(snapshot.find(entry.path())).contains(entry);
                    assertThat(snapshot.find(BytePath.of("not " + entry.path())))
                            .isEmpty();
                }
                assertThat(Fixtures.paths(snapshot.children(BytePath.ROOT))).containsExactly("a", "a-link", "pending");
            }
        }
    }
}
