package dev.cairn.guards;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Compares the library jars that were just built with those of the last release, which .ci/released-jars builds. */
@EnabledIfSystemProperty(named = "cairn.releasedJars", matches = ".*")
class ReleasedApiIT {
    @Test
    void aProgramWrittenForTheReleaseStillCompilesAndLinks() throws IOException, ClassNotFoundException {
        List<Path> current = Stream.of("core-ffm", "dbfile", "index")
                .map(module -> "../%s/target/cairn-%1$s-%s.jar".formatted(module, System.getProperty("cairn.version")))
                .map(Path::of)
                .toList();
        try (Stream<Path> files = Files.list(Path.of(System.getProperty("cairn.releasedJars")))) {
            List<Path> released = files.toList();
            assertThat(released).hasSameSizeAs(current);
            assertThat(ApiComparison.breaks(released, current)).isEmpty();
        }
    }
}
